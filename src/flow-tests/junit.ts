export interface Suite {
  /** The test file. */
  path: string;
  cases: Case[];
}

export interface Case {
  name: string;
  line: number;
  seconds: number;
  /** An `error` is a file that could not be played at all. */
  problem?: { type: 'failure' | 'error'; message: string; details: string };
}

/** The report that CI services read, in the form of Ant's JUnit task. */
export function junitXml(suites: Suite[]): string {
  const lines = suites.flatMap(({ path, cases }) => [
    `  <testsuite${attributes({ name: path, ...totals(cases) })}>`,
    ...cases.flatMap((each) => caseLines(path, each)),
    '  </testsuite>',
  ]);
  const all = attributes({ name: 'catchflow', ...totals(suites.flatMap(({ cases }) => cases)) });
  return ['<?xml version="1.0" encoding="UTF-8"?>', `<testsuites${all}>`, ...lines, '</testsuites>', ''].join(
    '\n',
  );
}

function caseLines(path: string, { name, line, seconds, problem }: Case): string[] {
  const head = `    <testcase${attributes({ name, classname: path, file: path, line, time: seconds.toFixed(3) })}`;
  if (!problem) return [`${head}/>`];
  const { type, message, details } = problem;
  return [
    `${head}>`,
    `      <${type}${attributes({ message })}>${escape(details)}</${type}>`,
    '    </testcase>',
  ];
}

function totals(cases: Case[]): Record<string, string | number> {
  const count = (type: string): number => cases.filter(({ problem }) => problem?.type === type).length;
  const time = cases.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  return { tests: cases.length, failures: count('failure'), errors: count('error'), time };
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escape(String(value)).replaceAll('\n', '&#10;')}"`)
    .join('');
}

/** XML cannot hold most control characters or half a surrogate pair, not even as a reference. */
function escape(text: string): string {
  return text
    .replace(/(?!\n)[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
