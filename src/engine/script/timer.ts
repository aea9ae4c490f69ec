import { formatDuration } from '../duration';
import { ask, type Work } from '../effects';
import type { Deadline, NotStatement, TimeoutStatement } from '../flow';
import { deadlineMoment, onDeadline, record } from '../move';
import type { MemberMeaning } from './member';
import { placeOf } from './program';
import type { Script } from './script';
import type { Timer } from './state';

type Pause = TimeoutStatement | NotStatement;

export function* startTimer(script: Script, deadline: Deadline): Work<Timer> {
  const now = script.run.state.clock.time;
  if (typeof deadline === 'number') return { at: now + deadline, after: deadline };
  const { scope } = script;
  if (typeof deadline === 'string') {
    const { milliseconds } = yield* ask('duration', { template: deadline, scope });
    return { at: now + milliseconds, after: milliseconds };
  }
  const at = Math.max(now, (yield* ask('instant', { template: deadline.until, scope })).time);
  return { at, after: at - now, until: true };
}

export function describeTimer(word: string, { at, after, until }: Timer): string {
  return `${word} ${until ? `until ${new Date(at).toISOString().replace('.000', '')}` : formatDuration(after)}`;
}

function describe(member: Pause, timer: Timer): string {
  return describeTimer(member.type === 'timeout' ? 'timeout' : 'quiet for', timer);
}

/** `timeout`, and the quiet period of a `not` with `for`. */
export const timerMeaning: MemberMeaning<Pause> = {
  order: 0,

  *begin(block, member) {
    const duration = member.type === 'timeout' ? member.duration : member.for;
    if (duration !== undefined) block.stateOf(member).timer = yield* startTimer(block.script, duration);
  },

  wakes(block, member) {
    const { script } = block;
    const { timer } = block.stateOf(member);
    if (!timer) return [];
    const label = describe(member, timer);
    const place = placeOf(member);
    return [
      onDeadline(script.run, timer.at, {
        label,
        place,
        *work() {
          yield* record(script.run, place, { type: 'timeout', message: label });
          script.moveCursor(deadlineMoment(timer.at));
          yield* block.end(member);
          script.enterAfterWait(block.frame, member, 'then');
        },
      }),
    ];
  },

  waitingFor(block, member) {
    const { timer } = block.stateOf(member);
    if (!timer) return [];
    return [{ ...placeOf(member), type: 'timer', description: describe(member, timer), until: timer.at }];
  },
};
