import fc from 'fast-check';
import { caught, command, script, trace } from './stage';

// When a command is queued and when a child ends are themselves entries of the log, and they move when a worker is
// late. So `since: ID`, a command's `timeout` `emit` and `chain` are left to the tables, where the log is fixed by hand.

export const eventName = fc.constantFrom('A', 'B', 'C');
const duration = fc.constantFrom(10, 20, 50);
const seen = trace(
  '{{ Event.Name }} {{ Event.Payload.id }} {{ x.Payload.id }} {{ Context.id }} {{ all|join:"," }}',
);
const pattern = fc.oneof(
  fc.constant({}),
  fc.constant({ match: { odd: '1' } }),
  fc.constant({ where: '{{ Event.Payload.odd == 0 }}', context: { id: '{{ Event.Payload.id }}' } }),
  fc.constantFrom({ since: 'now' }, { since: 'last' }),
);

const { list } = fc.letrec<Record<string, unknown> & { list: unknown[] }>((tie) => {
  const nested = { depthSize: 'small', maxDepth: 3, depthIdentifier: 'flow' } as const;
  const then = fc.oneof(nested, fc.constant([seen]), tie('list')).map((body) => ({ then: body }));
  const wait = fc
    .tuple(eventName, then, fc.constantFrom({}, { as: 'x' }), pattern)
    .map(([name, after, as, details]) => caught(name, { ...after, ...as }, details));
  const timer = fc.tuple(duration, then).map(([timeout, after]) => ({ timeout, ...after }));
  const optional = (key: string, body: fc.Arbitrary<unknown>) =>
    fc.oneof(
      fc.constant({}),
      body.map((value) => ({ [key]: value })),
    );
  const joined = (...parts: fc.Arbitrary<object>[]) =>
    fc.tuple(...parts).map((all) => Object.assign({}, ...all));
  const inner = fc.oneof(nested, fc.constant([seen]), tie('list'));
  const call = joined(
    then,
    optional('onFatal', fc.constant([trace('fatal')])),
    fc.record({ undo: inner }),
    fc
      .constantFrom(
        {},
        { failIf: "{{ Event.Name == 'A' }}" },
        { retry: { attempts: 2, delay: 5, backoff: 2 } },
      )
      .map((keys) => command('Do', {}, keys)),
  );
  const question = joined(
    then,
    optional('notify', inner).map((notify) => ({ ask: { title: 'Go?', ...notify } })),
  );
  const sometimes = (statement: unknown) => ({ if: '{{ Event.Payload.odd }}', then: [statement] });
  const catches = fc.array(wait, { minLength: 1, maxLength: 2 });
  const members = fc.array(tie('member'), { minLength: 1, maxLength: 3 });
  const passive = fc.array(fc.oneof(wait, timer), { minLength: 1, maxLength: 2 });
  return {
    member: fc.oneof(
      nested,
      wait,
      timer,
      { weight: 3, arbitrary: call },
      question,
      fc.record({ or: members }),
      fc.record({ and: members }),
      fc.record({ not: catches, for: duration }),
      fc.tuple(passive, catches).map(([and, not]) => ({ composite: [{ and }, { not }] })),
    ),
    list: fc.array(
      fc.oneof(
        nested,
        { weight: 8, arbitrary: tie('member') },
        { weight: 1, arbitrary: fc.record({ not: catches }) },
        {
          weight: 3,
          arbitrary: fc
            .constantFrom({ jump: 'top' }, { fail: 'no' }, 'break', 'continue', 'exit')
            .map(sometimes),
        },
        { weight: 1, arbitrary: fc.constant({ store: { key: 'count', add: 1 }, as: 'x' }) },
        {
          weight: 6,
          arbitrary: joined(
            fc.record({ do: tie('list') }),
            optional('expire', fc.record({ after: duration, then: inner })),
            optional('onFatal', inner),
            optional('finally', inner),
          ),
        },
        {
          weight: 3,
          arbitrary: joined(
            fc.record({ do: tie('list') }),
            fc.constant({ for: 'item', in: '{{ [1, 2, 3] }}', collect: '{{ Event.Payload.id }}', as: 'all' }),
            optional('atOnce', fc.constant(2)),
          ),
        },
        { weight: 1, arbitrary: fc.record({ parallel: fc.record({ a: tie('list'), b: tie('list') }) }) },
      ),
      { minLength: 1, maxLength: 3 },
    ),
  };
});

/** Any part of a flow's file. */
type Data = ReturnType<typeof JSON.parse>;

/** What a statement may do where it stands. */
interface Allowed {
  words: string[];
  undo: boolean;
}

/**
 * Replaces the ways out that an upload would refuse, and makes clean-up tell of itself: a block traces `enter N`, its
 * `finally` traces `finally N`, and an undo the id of its result. Clean-up is given a deadline, so that it ends.
 */
function instrumented(flow: object) {
  let blocks = 0;
  const bounded = (first: string, body: unknown, allowed: Allowed) => [
    trace(first),
    { do: visit(body, allowed), expire: 100 },
  ];
  function visit(value: Data, allowed: Allowed): Data {
    if (Array.isArray(value)) return value.map((item) => visit(item, allowed));
    const word = value?.jump ? 'jump' : value;
    if (['jump', 'break', 'continue', 'exit'].includes(word))
      return allowed.words.includes(word) ? value : seen;
    if (typeof value !== 'object') return value;
    const { finally: last, undo, ...rest } = value;
    let inside = allowed;
    if (rest.parallel ?? rest.atOnce) inside = { ...allowed, words: rest.atOnce ? ['continue'] : [] };
    else if (rest.in) inside = { ...allowed, words: [...allowed.words, 'break', 'continue'] };
    const copy = Object.fromEntries(Object.entries(rest).map(([key, inner]) => [key, visit(inner, inside)]));
    if (undo && allowed.undo)
      copy.undo = bounded('undo {{ Event.Payload.id }}', undo, { words: [], undo: false });
    if (!last) return copy;
    const block = ++blocks;
    return {
      ...copy,
      do: [trace(`enter ${block}`), ...copy.do],
      finally: bounded(`finally ${block}`, last, { ...allowed, words: [] }),
    };
  }
  const { onFatal, ...rest } = flow as { onFatal?: unknown };
  return {
    ...visit(rest, { words: ['jump', 'exit'], undo: true }),
    onFatal: visit(onFatal, { words: ['exit'], undo: true }),
  };
}

export const generatedFlows = fc
  .tuple(list, fc.record({ onFatal: list, finally: list }, { requiredKeys: [] }))
  .map(([body, keys]) => instrumented(script([{ state: 'top' }, ...body, seen, { jump: 'top' }], keys)));
