import { JsonNumber } from '../../json';
import { yaml } from '../../libraries';
import { positionAt } from '../../position';
import type { FilterCall } from '../../filters/filter';
import { admit } from '../../values/size';
import { keyOf, type Value } from '../../values/value';

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** Reads YAML 1.2, with merge keys. Numbers keep their digits. */
export function fromYaml(text: string, call: FilterCall): Value {
  const { budget } = call;
  const { parseDocument, visit } = yaml();
  // The library looks for each alias among all the anchors and aliases.
  budget.spend(200 + text.length * 4 + budget.split(text, /[*&]/).length ** 2 / 32);
  const options = {
    schema: 'core',
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    resolveKnownTags: false,
  };
  let read: unknown;
  try {
    const document = parseDocument(text, { ...options, logLevel: 'error' });
    const [problem] = document.errors;
    if (problem) {
      const { line, column } = positionAt(text, problem.pos[0]);
      const reason = problem.code === 'MULTIPLE_DOCS' ? 'it holds more than one document' : problem.message;
      throw new SyntaxError(`at its line ${line}, column ${column}: ${reason}`);
    }
    visit(document, {
      Scalar(_, scalar) {
        const { value, source = '' } = scalar;
        if (typeof value !== 'number') return;
        scalar.value = Number.isFinite(value)
          ? new JsonNumber(JSON_NUMBER.test(source) ? source : String(value))
          : source;
      },
    });
    read = document.toJS({ mapAsMap: true });
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    call.fail(`got text that is not YAML, ${error instanceof SyntaxError ? '' : 'since '}${error.message}`);
  }

  const convert = (node: unknown): Value => {
    if (typeof node === 'string' || typeof node === 'boolean' || node instanceof JsonNumber) return node;
    if (!Array.isArray(node) && !(node instanceof Map)) return null;
    // An alias may stand inside its own anchor.
    budget.enter();
    const key = (name: unknown): string => keyOf(convert(name)) ?? call.fail('got a key that is not text');
    const value = Array.isArray(node)
      ? node.map(convert)
      : new Map([...(node as Map<unknown, unknown>)].map(([name, member]) => [key(name), convert(member)]));
    budget.spend(Array.isArray(node) ? node.length : node.size);
    budget.leave();
    return value;
  };
  return admit(convert(read), budget);
}
