import type { Member } from '../flow';
import { isGuard } from '../flow-tree';
import { RunEnd, type Move, type Wake } from '../move';
import type { Waiting } from '../run';
import type { OpenBlock } from './block';
import { callMeaning } from './call-member';
import { catchMeaning } from './catch';
import type { MemberMeaning } from './member';
import { describeStatement, placeOf } from './program';
import { timerMeaning } from './timer';

/** A group does nothing by itself, so it has no entry. */
const MEANINGS: { [Type in Member['type']]?: MemberMeaning<Member & { type: Type }> } = {
  catch: catchMeaning,
  timeout: timerMeaning,
  not: timerMeaning,
  command: callMeaning,
  chain: callMeaning,
};

function liveMembers(block: OpenBlock): { member: Member; meaning: MemberMeaning<Member> }[] {
  return block.live().flatMap((member) => {
    const meaning: MemberMeaning<Member> | undefined = MEANINGS[member.type];
    return meaning ? [{ member, meaning }] : [];
  });
}

export function readyInBlock(block: OpenBlock): Move | undefined {
  const { root, state, script } = block;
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

  const [due] = liveMembers(block)
    .filter(({ member }) => block.stateOf(member).phase === 'due')
    .sort((a, b) => a.meaning.order - b.meaning.order);
  if (due) {
    const { member, meaning } = due;
    return {
      label: describeStatement(member),
      place: placeOf(member),
      sends: meaning.sends,
      *work() {
        block.stateOf(member).phase = 'waiting';
        yield* meaning.begin(block, member);
      },
    };
  }

  const holds = isGuard(root) && blockWakes(block).length === 0;
  return holds ? { label: 'not', work: () => block.end(root) } : undefined;
}

export function blockWakes(block: OpenBlock): Wake[] {
  return liveMembers(block).flatMap(({ member, meaning }) => meaning.wakes(block, member));
}

export function blockWaitingFor(block: OpenBlock): Waiting[] {
  return liveMembers(block).flatMap(({ member, meaning }) => meaning.waitingFor(block, member));
}
