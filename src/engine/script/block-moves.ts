import type { Member } from '../flow';
import { isGuard } from '../flow-tree';
import { RunEnd, type Move, type Wake } from '../move';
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

const beginOrders = new WeakMap<Layout, Member[]>();

function inBeginOrder(layout: Layout): Member[] {
  const order = (member: Member): number => meaningOf(member)?.order ?? 0;
  const members =
    beginOrders.get(layout) ?? layout.byRank.filter(meaningOf).sort((a, b) => order(a) - order(b));
  beginOrders.set(layout, members);
  return members;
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

  const due = inBeginOrder(layout).find((member) => block.stateOf(member).phase === 'due');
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

export function blockWakes(block: OpenBlock): Wake[] {
  return block.waiting().flatMap((member) => wakesOfMember(block, member));
}

export function blockWaitingFor(block: OpenBlock): Waiting[] {
  const live = block.layout.byRank.filter((member) => block.stateOf(member).phase !== 'ended');
  return live.flatMap((member) => meaningOf(member)?.waitingFor(block, member) ?? []);
}
