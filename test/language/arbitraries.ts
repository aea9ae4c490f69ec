import fc from 'fast-check';
import { scenarioFlows, uploads } from './recorded-flows';

const FRAGMENTS = [
  ...Array.from(' \n\t\r"\'\\[]{},:#&*!|>?%@`~-.0\0\u00a0\u0085\u2028\ufeff😀'),
  ...[
    '\n  ',
    '\n- ',
    ': ',
    '- ',
    ' #',
    '---\n',
    '...\n',
    '{{',
    '}}',
    '{%',
    '%}',
    '// ',
    '&a ',
    '*a',
    '<<: ',
    '|\n',
  ],
  ...[
    '!!str ',
    '!!int ',
    '!!set ',
    '!!omap ',
    '!!binary ',
    '%YAML 1.1\n',
    '\\u12',
    '\\U00110000',
    '\ud800',
    '? ',
  ],
  ...[
    'yes',
    'null',
    '010',
    '0x',
    '1e3',
    '.inf',
    '1_',
    '12:30',
    '__proto__',
    'constructor',
    'word',
    'exit',
    'do: ',
  ],
];

export const awkwardText = fc
  .array(
    fc.oneof(
      { weight: 5, arbitrary: fc.constantFrom(...FRAGMENTS) },
      { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
    ),
    { maxLength: 6 },
  )
  .map((parts) => parts.join(''));

const label = fc.constantFrom('a', 'b', 'c');
const text = fc.constantFrom('x', 7, true, '{{ Input.a }}', '{{ a.Payload }} b');
const condition = fc.constantFrom(true, '{{ Input.a }}');
const duration = fc.constantFrom(5, '1h', '{{ Input.a }}');
const pattern = fc.record(
  {
    packName: label,
    name: label,
    where: condition,
    match: fc.record({ a: text }),
    since: fc.constantFrom('now', 'last'),
  },
  { requiredKeys: ['packName', 'name'] },
);

function statementOf(keys: Record<string, fc.Arbitrary<unknown>>, required = 1) {
  return fc.record(keys, { requiredKeys: Object.keys(keys).slice(0, required) });
}

const { body } = fc.letrec((tie) => {
  const then = tie('body');
  const nest = { maxDepth: 4, depthIdentifier: 'flow' };
  const members = fc.array(tie('member'), { minLength: 1, maxLength: 3 });
  const caught = statementOf({ catch: pattern, as: label, then });
  return {
    body: fc.array(tie('statement'), { maxLength: 3 }),
    member: fc.oneof(
      nest,
      statementOf({ timeout: duration }),
      caught,
      statementOf({
        command: fc.record({ packName: label, name: label, input: text }),
        as: label,
        onFatal: then,
      }),
      statementOf({ chain: fc.record({ flow: label }), then, undo: then }),
      statementOf({
        ask: fc.record({ title: text, choices: fc.constant(['a', 1]), notify: then }),
        as: label,
        then,
      }),
      statementOf({ not: fc.array(caught, { minLength: 1, maxLength: 2 }), for: duration }),
      ...['and', 'or', 'composite'].map((type) => statementOf({ [type]: members })),
    ),
    statement: fc.oneof(
      nest,
      statementOf({ trace: text }),
      { weight: 4, arbitrary: tie('member') },
      statementOf({ fail: text }),
      fc.constantFrom('break', 'continue'),
      statementOf({ emit: fc.record({ name: label, payload: text }) }),
      statementOf({
        store: fc.constantFrom({ key: 'a', add: 1, ttl: '1h' }, { key: 'a', value: null }),
        as: label,
      }),
      statementOf({ parallel: fc.record({ a: then, b: then }), as: label }),
      statementOf({ do: then, onFatal: then, finally: then }),
      statementOf({ state: label }),
      statementOf({ jump: label }),
      statementOf({ exit: label, output: text }),
      statementOf({ context: fc.record({ a: text }) }),
      statementOf({ do: then, expire: fc.oneof(duration, fc.record({ after: duration, then })) }),
      statementOf({ if: condition, then, else: then }, 2),
      statementOf({ switch: fc.constant('{{ a.Result }}'), cases: fc.record({ a: then }), default: then }, 2),
      statementOf({ while: condition, do: then }, 2),
      statementOf({ for: label, in: fc.constant('{{ Input }}'), do: then }, 3),
    ),
  };
});

/** Script flows of the right shape, as plain data. Their jumps and guards may be wrong. */
export const scriptData = body.map((statements) => ({ name: 'f', do: statements }));

export const recordedSource = fc.constantFrom(...[...scenarioFlows, ...uploads].map(({ source }) => source));

/** A text with a few stretches replaced, as by a slip of the hand. */
export function mistyped(source: fc.Arbitrary<string>) {
  const slip = fc.tuple(
    fc.noBias(fc.nat()),
    fc.nat(8),
    fc.oneof(fc.constantFrom('', ...FRAGMENTS), awkwardText),
  );
  return fc.tuple(source, fc.array(slip, { minLength: 1, maxLength: 3 })).map(([original, slips]) =>
    slips.reduce((typed, [place, length, inserted]) => {
      const at = place % (typed.length + 1);
      return typed.slice(0, at) + inserted + typed.slice(at + length);
    }, original),
  );
}

/** Data in which one value, at any depth, is of another kind. */
export function misshapen(data: fc.Arbitrary<unknown>) {
  const stranger = fc.constantFrom<unknown>(
    null,
    '',
    'x',
    '{{',
    -1,
    false,
    [],
    [null],
    [[]],
    {},
    { x: {} },
    undefined,
  );
  return fc.tuple(data, fc.noBias(fc.nat()), stranger).map(([original, place, replacement]) => {
    let count = 0;
    JSON.stringify(original, (_key, value: unknown) => (count++, value));
    let left = 1 + (place % (count - 1));
    return JSON.stringify(original, (_key, value: unknown) => (left-- === 0 ? replacement : value), 1);
  });
}
