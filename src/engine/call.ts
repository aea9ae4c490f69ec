import { delayAfterFailure, meetsFailIf } from './calls/attempts';
import { shorten } from './context';
import { formatDuration } from './duration';
import { ask, tell, type Work } from './effects';
import type { Chain, Command } from './flow';
import { FATAL, type ChildInput, type ResultInput } from './input';
import { earliest, type Moment } from './moment';
import { addArrivals, arrivalFor, closeWait, onDeadline, onInput, openWait, record, RunEnd } from './move';
import type { Place, Run, Wake } from './move';
import type { Scope, Waiting } from './run';
import type { Call } from './state';

// Commands and chains, as both kinds of flow make them: sending, time-outs, retries and cancelling.

type Callee = { command: Command; chain?: undefined } | { chain: Chain; command?: undefined };

export interface CallSite {
  callee: Callee;
  place: Place & { step: string };
  /** A script's variables, with a result as `Event`. */
  scopeWith?(event: number): Scope;
}

interface CallOptions {
  scope: Scope;
  /** The earliest deadline around the call. */
  deadline?: number;
  prepared?: number;
  isCleanUp?: true;
  /** Where a child begins to see events. By default, at the run's own cursor. */
  cursor?: Moment;
}

export interface CallEnd {
  /** The log entry that holds the result. */
  position: number;
  packName: string;
  name: string;
  /** Why it failed, if it did. */
  failure?: string;
  timedOut?: true;
  /** A child's cursor at its end. */
  cursor?: Moment;
}

export function describeCallee({ command, chain }: Callee): string {
  return command ? `${command.packName}.${command.name}` : `chain ${chain.flow}`;
}

/** Queues a command. Without `wait` the run never hears of it again. */
export function* sendCommand(
  run: Run,
  place: CallSite['place'],
  command: Command,
  options: CallOptions & { wait?: number },
): Work<{ actionId: string; queued: Moment; timeout?: number; delay?: number }> {
  const sent = yield* ask('send', { ...options, command, step: place.step, clock: run.state.clock });
  yield* record(run, place, {
    type: 'command',
    message: describeCallee({ command }),
    actionId: sent.actionId,
  });
  return sent;
}

export function* beginCall(
  run: Run,
  { callee, place }: CallSite,
  options: CallOptions,
): Work<{ call: Call; queued?: Moment }> {
  // The wait is opened last, so that a template error leaves none behind.
  const wait = run.state.nextWait;
  const { deadline } = options;
  if (callee.command) {
    const { queued, ...sent } = yield* sendCommand(run, place, callee.command, { ...options, wait });
    const timesOutAt = sent.timeout === undefined ? undefined : queued.time + sent.timeout;
    return { call: { ...sent, wait: openWait(run), attempt: 1, timesOutAt, deadline }, queued };
  }
  const { clock } = run.state;
  const { cursor = run.state.cursor } = options;
  const { childId } = yield* ask('chain', {
    ...options,
    chain: callee.chain,
    step: place.step,
    wait,
    cursor,
    clock,
  });
  run.state.busyChains = { count: (run.state.busyChains?.count ?? 0) + 1, flow: callee.chain.flow };
  yield* record(run, place, { type: 'chain', message: describeCallee(callee), childId });
  return { call: { wait: openWait(run), childId, attempt: 1, deadline } };
}

export function callWakes(
  run: Run,
  site: CallSite,
  call: Call,
  onEnd: (end: CallEnd) => Work | undefined,
): Wake[] {
  const { callee, place } = site;
  const name = describeCallee(callee);
  if (call.retryAt !== undefined) {
    return [
      onDeadline(run, call.retryAt, { label: name, place, sends: true, work: () => resend(run, site, call) }),
    ];
  }

  function* settle(ending: Work<CallEnd>): Work {
    const end = yield* ending;
    closeWait(run, call.wait);
    const delay =
      end.failure === undefined || !callee.command
        ? undefined
        : yield* delayAfterFailure(callee.command, call, end, site.scopeWith?.(end.position));
    if (delay === undefined) yield* onEnd(end) ?? [];
    else call.retryAt = run.state.clock.time + delay;
  }

  const wakes: Wake[] = [];
  const input = arrivalFor(run, call.wait);
  if (input && input.type !== 'event') {
    const label = `result of ${name}`;
    wakes.push(onInput(run, input, { label, place, work: () => settle(takeResult(run, site, call, input)) }));
  }
  if (call.timesOutAt !== undefined) {
    const label = `timeout of ${name}`;
    const move = { label, place, work: () => settle(timeOut(run, site, call)) };
    // It counts from the queueing, so even a time-out of no length lies after the run's clock.
    wakes.push(onDeadline(run, call.timesOutAt, move, call.timeout !== 0));
  }
  return wakes;
}

export function* takeResult(
  run: Run,
  site: CallSite,
  call: Call,
  input: ResultInput | ChildInput,
): Work<CallEnd> {
  const { position, packName, name } = input;
  const callee = describeCallee(site.callee);
  const { command } = site.callee;
  let failure: string | undefined;
  if (name === FATAL) failure = `${callee} failed${input.error ? `: ${input.error}` : ''}`;
  else if (command && (yield* meetsFailIf(command, site.scopeWith?.(position)))) {
    failure = `${callee} gave ${name}, for which "failIf" holds: ${shorten(command.failIf ?? '', 200)}`;
  }
  const message = failure ?? `${callee} gave ${name || 'no result'}`;
  const { actionId, childId } = call;
  yield* record(run, site.place, { type: input.type, message, event: position, actionId, childId });
  if (input.type === 'result') return { position, packName, name, failure };
  if (input.runaway) throw new RunEnd({ status: 'failed', error: input.error, runaway: true });
  return { position, packName, name, failure, cursor: input.cursor };
}

function* timeOut(
  run: Run,
  { callee, place }: CallSite,
  { actionId = '', timeout = 0 }: Call,
): Work<CallEnd> {
  const message = `${describeCallee(callee)} gave no result within ${formatDuration(timeout)}`;
  const { position } = yield* ask('timeOut', { actionId, message });
  yield* record(run, place, { type: 'timeout', message, event: position, actionId });
  return {
    position,
    packName: callee.command?.packName ?? '',
    name: FATAL,
    failure: message,
    timedOut: true,
  };
}

function* resend(run: Run, { callee, place }: CallSite, call: Call): Work {
  const { deadline, timeout } = call;
  const wait = openWait(run);
  const { clock } = run.state;
  const { actionId, queued } = yield* ask('resend', {
    actionId: call.actionId ?? '',
    wait,
    clock,
    deadline,
    timeout,
  });
  const timesOutAt = timeout === undefined ? undefined : queued.time + timeout;
  Object.assign(call, { wait, actionId, timesOutAt, attempt: call.attempt + 1, retryAt: undefined });
  const message = `${describeCallee(callee)}, attempt ${call.attempt}`;
  yield* record(run, place, { type: 'command', message, actionId });
}

export function* cancelCall(run: Run, { wait, actionId, childId }: Call): Work {
  closeWait(run, wait);
  if (actionId !== undefined) yield* tell({ type: 'withdraw', actionId });
  if (childId !== undefined) yield* tell({ type: 'cancelChild', childId });
}

/** For a retry: keeps a call whose result has come, under a wait of the new run. */
export function adoptResult(run: Run, call: Call | undefined, results: ResultInput[]): Call | undefined {
  const result = results.find(({ wait }) => wait === call?.wait);
  if (!call || !result) return undefined;
  const wait = openWait(run);
  addArrivals(run, [{ ...result, wait }]);
  return { ...call, wait, timesOutAt: undefined, deadline: undefined };
}

export function describeCall({ callee, place }: CallSite, call: Call): Waiting {
  const name = describeCallee(callee);
  if (call.retryAt !== undefined) {
    return { ...place, type: 'timer', description: `retry ${name}`, until: call.retryAt };
  }
  const until = earliest(call.timesOutAt, call.deadline);
  return callee.command
    ? { ...place, type: 'command', description: `result of ${name}`, until, actionId: call.actionId }
    : { ...place, type: 'child', description: name, until, childId: call.childId };
}
