// Edition 2 is Jinja 3.1, with missing values that fail loudly, and with times.
import { TEMPLATE_NAMES } from '../names';
import { evaluate } from '../runtime/evaluate';
import { Fault } from '../errors';
import { suggestion } from '../syntax/findings';
import type { Grammar } from '../syntax/grammar';
import { textOf } from '../values/value';
import { functionAdvice, nameAdvice } from './advice';
import { JinjaLexer } from './lexer';
import { JinjaParser } from './parser';
import { FOREIGN_TAGS, TAGS } from './tags';

export const EDITION_2: Grammar<JinjaParser> = {
  lex: (source) => new JinjaLexer(source).run(),
  parser: (segment, findings) => new JinjaParser(segment, findings),
  tags: TAGS,
  foreignTags: FOREIGN_TAGS,
  print: (expression) => (scope, output) =>
    output.write(textOf(evaluate(expression, scope), scope.rendering.budget, 2)),

  typing({ before, after }) {
    // YAML's block styles end a string with a line break.
    const isNative = before === '' && (after === '' || after === '\n');
    return { isNative, isTyped: isNative };
  },

  review(findings) {
    for (const [name, offset] of findings.calls) {
      if (findings.locals.has(name) || TEMPLATE_NAMES[2].functions.includes(name)) continue;
      const advice =
        functionAdvice(name) ??
        suggestion(name, new Set([...TEMPLATE_NAMES[2].functions, ...findings.macros]));
      throw new Fault(`there is no function '${name}'${advice ? `; ${advice}` : ''}`, offset);
    }
    for (const [name, offset] of findings.reads) {
      findings.doubt(({ names }) => {
        if (names.has(name)) return undefined;
        const fix =
          nameAdvice(name) ?? suggestion(name, names) ?? `for a context value, write Context.${name}`;
        return {
          level: 'warning',
          message: `there is no name '${name}', so it is always missing`,
          fix,
          offset,
        };
      });
    }
  },
};
