import type { Flow } from '../../engine/flow';

const READS_EVENT = /\{[{%](?:(?![}%]\}).)*?(?<![\w.'"])Events?\b/;

/** Whether a start by hand should come with an event to stand in for the trigger's. */
export function readsItsEvent(flow: Flow): boolean {
  if (flow.kind === 'steps') return true;
  const { triggers, schedules, body, title, concurrency, throttle } = flow;
  if (triggers.length === 0 && !schedules) return false;
  // A trigger's own `where` and `input` do not count: a start by hand needs neither.
  const reads = (part: unknown): boolean => READS_EVENT.test(JSON.stringify(part));
  if (reads([triggers.map(({ context }) => context), title, concurrency, throttle])) return true;
  for (const statement of body) {
    if (statement.type === 'catch') return false;
    // From its result on, `Event` is no longer the trigger.
    if (statement.type === 'command' && statement.wait !== false) {
      const { input, packLabels, timeout } = statement.command;
      return reads([input, packLabels, timeout]);
    }
    if (reads(statement)) return true;
  }
  return false;
}
