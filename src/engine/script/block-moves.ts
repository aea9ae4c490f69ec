import type { Member } from '../flow';
import { isGuard } from '../flow-tree';
import { compareMoments, type Moment } from '../moment';
import { arrivalFor, RunEnd, type Move, type Wake } from '../move';
import type { Waiting } from '../run';
import { askMeaning, notifyMove } from './ask';
import type { OpenBlock } from './block';
import { callMeaning } from './call-member';
import { catchMeaning } from './catch';
import type { MemberMeaning } from './member';
import { describeStatement, placeOf, type Layout } from './program';
import { timerMeaning } from './timer';

/** A group does nothing by itself, so it has no entry. */
const MEANINGS: { [Type in Member['type']]?: MemberMeaning<Member & { type: Type }> } = {
  catch: catchMeaning,
  timeout: timerMeaning,
  not: timerMeaning,
  command: callMeaning,
  chain: callMeaning,
  ask: askMeaning,
};

/** In a group of more than this, commands share their turns. */
const LARGE_GROUP = 16;

function meaningOf(member: Member): MemberMeaning<Member> | undefined {
  return MEANINGS[member.type];
}

const beginOrders = new WeakMap<Layout, number[]>();

function nextDue({ layout, state }: OpenBlock): Member | undefined {
  let order = beginOrders.get(layout);
  if (!order) {
    const members = layout.byRank
      .filter(meaningOf)
      .sort((a, b) => (meaningOf(a)?.order ?? 0) - (meaningOf(b)?.order ?? 0));
    beginOrders.set(layout, (order = members.map((member) => layout.offsets.get(member) ?? -1)));
  }
  return layout.members[order.find((offset) => state.members[offset]?.phase === 'due') ?? -1];
}

export function readyInBlock(block: OpenBlock): Move | undefined {
  const { root, state, script, layout } = block;
  const { restart, veto } = state;
  if (veto !== undefined) {
    return {
      label: 'veto',
      work: () => {
        throw new RunEnd({ status: 'cancelled', error: veto });
      },
    };
  }
  if (restart) {
    return {
      label: 'start over',
      *work() {
        state.restart = undefined;
        yield* block.restart(script.program.at(restart.node) as Member, restart.from);
      },
    };
  }

  const due = nextDue(block);
  const meaning = due && meaningOf(due);
  if (due && meaning) {
    return {
      label: describeStatement(due),
      place: placeOf(due),
      sends: meaning.sends,
      sharesTurn: layout.members.length > LARGE_GROUP || undefined,
      *work() {
        block.stateOf(due).phase = 'waiting';
        yield* meaning.begin(block, due);
      },
    };
  }

  const holds = isGuard(root) && blockWakes(block).length === 0;
  return holds ? { label: 'not', work: () => block.end(root) } : notifyMove(block);
}

export function wakesOfMember(block: OpenBlock, member: Member): Wake[] {
  return meaningOf(member)?.wakes(block, member) ?? [];
}

/** The wakes of the members with the first deadline or the first input. A large group would be slow to make them all. */
export function blockWakes(block: OpenBlock): Wake[] {
  const { script, state, layout } = block;
  let firstDeadline: { at: number; offset: number } | undefined;
  let firstInput: { at: Moment; offsets: number[] } | undefined;
  for (const offset of layout.ranking) {
    const { phase, timer, call, wait, searching, from } = state.members[offset] ?? {};
    if (phase !== 'waiting') continue;
    const deadline = timer?.at ?? call?.retryAt ?? call?.timesOutAt;
    if (deadline !== undefined && deadline < (firstDeadline?.at ?? Infinity))
      firstDeadline = { at: deadline, offset };
    const at = arrivalFor(script.run, wait ?? call?.wait) ?? (searching && from);
    if (!at) continue;
    const order = firstInput ? compareMoments(at, firstInput.at) : -1;
    if (order < 0) firstInput = { at, offsets: [offset] };
    else if (order === 0) firstInput?.offsets.push(offset);
  }
  const offsets = new Set([...(firstInput?.offsets ?? []), firstDeadline?.offset ?? -1]);
  return [...offsets]
    .flatMap((offset) => layout.members[offset] ?? [])
    .flatMap((member) => wakesOfMember(block, member));
}

export function blockWaitingFor(block: OpenBlock): Waiting[] {
  const live = block.layout.byRank.filter((member) => block.stateOf(member).phase !== 'ended');
  return live.flatMap((member) => meaningOf(member)?.waitingFor(block, member) ?? []);
}
