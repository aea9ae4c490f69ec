/** `{name}`, with any further braces around it. `${name}` belongs to a shell script, and is left alone. */
const PLACEHOLDER = /(?<![${])(\{+)([A-Za-z_]\w*)(\}+)/g;
const SHELLS = /(^|\/)(ba|da|a|k|z|fi|t?c)?sh$/;

/** Replaces each `{name}`. `{{name}}` is the way to write those characters themselves. */
export function fillIn(argument: string, valueOf: (name: string) => string): string {
  return argument.replace(PLACEHOLDER, (_all, opening: string, name: string, closing: string) =>
    opening.length > 1 && closing.length > 1
      ? opening.slice(1) + name + closing.slice(1)
      : opening.slice(1) + valueOf(name) + closing.slice(1),
  );
}

export function inputsOf(line: string[]): string[] {
  const names = new Set<string>();
  for (const argument of line) {
    fillIn(argument, (name) => {
      names.add(name);
      return '';
    });
  }
  return [...names];
}

/** The place of the argument that a shell would read as code, as in `sudo bash -ec SCRIPT`. Otherwise -1. */
export function scriptIndex(line: string[]): number {
  const shell = line.findIndex((argument) => SHELLS.test(argument));
  if (shell < 0) return -1;
  let hasScript = false;
  for (let index = shell + 1; index < line.length; index++) {
    const argument = line[index] ?? '';
    if (!/^[-+]/.test(argument)) return hasScript ? index : -1;
    hasScript ||= /^-[a-z]*c/.test(argument);
    // As in `-o pipefail`.
    if (/^[-+][a-z]*o$/i.test(argument)) index++;
  }
  return -1;
}
