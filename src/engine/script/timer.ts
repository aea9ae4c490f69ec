import { formatDuration } from '../duration';
import type { NotStatement, TimeoutStatement } from '../flow';
import { deadlineMoment, onDeadline, record } from '../move';
import type { MemberMeaning } from './member';
import { placeOf } from './program';

type Timer = TimeoutStatement | NotStatement;

function describe(member: Timer, after: number): string {
  return `${member.type === 'timeout' ? 'timeout' : 'quiet for'} ${formatDuration(after)}`;
}

/** `timeout`, and the quiet period of a `not` with `for`. */
export const timerMeaning: MemberMeaning<Timer> = {
  order: 0,

  *begin(block, member) {
    const duration = member.type === 'timeout' ? member.duration : member.for;
    if (duration !== undefined) block.stateOf(member).timer = yield* block.script.startTimer(duration);
  },

  wakes(block, member) {
    const { script } = block;
    const { timer } = block.stateOf(member);
    if (!timer) return [];
    const label = describe(member, timer.after);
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
    return [
      { ...placeOf(member), type: 'timer', description: describe(member, timer.after), until: timer.at },
    ];
  },
};
