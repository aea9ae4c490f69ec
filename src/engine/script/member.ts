import type { Work } from '../effects';
import type { Member } from '../flow';
import type { Wake } from '../move';
import type { Waiting } from '../run';
import type { OpenBlock } from './block';

/** What one kind of member does in its block. */
export interface MemberMeaning<Kind extends Member> {
  /** Members begin in rising order: timers fix the deadlines of commands, and commands the `since` of catches. */
  order: number;
  sends?: true;
  begin(block: OpenBlock, member: Kind): Work;
  wakes(block: OpenBlock, member: Kind): Wake[];
  waitingFor(block: OpenBlock, member: Kind): Waiting[];
}
