import { cancelCall } from '../call';
import { tell, type Work } from '../effects';
import type { Member, Statement } from '../flow';
import { membersOf, memberTree, isGuard } from '../flow-tree';
import { earliest, later, type Moment } from '../moment';
import { closeWait } from '../move';
import type { Layout } from './program';
import type { Script } from './script';
import type { Block, Frame, MemberState } from './state';

/**
 * A waiting statement in progress: a tree of members that wait together. A lone `catch`, `timeout`, `command` or
 * `chain` is a tree of one. This is how members combine; what each does by itself is in its own file.
 */
export class OpenBlock {
  readonly root: Member;
  readonly layout: Layout;
  /** An instance serves one move, and no move both asks for a deadline and changes a timer. */
  private readonly ends = new Map<Member, number | undefined>();

  constructor(
    readonly script: Script,
    readonly frame: Frame,
    readonly state: Block,
  ) {
    this.root = script.program.at(frame.node ?? -1) as Member;
    this.layout = script.program.layout(this.root);
  }

  static begin(script: Script, root: Member, frame: Frame): void {
    const from = isGuard(root) ? script.state.previous : script.cursor;
    const { members } = script.program.layout(root);
    frame.block = { members: members.map(({ node }) => ({ node, phase: 'due', from })), caught: [] };
    // A lone statement keeps its name until it has begun, so that it can refer to its own previous event.
    for (const member of members.slice(1)) script.bind(nameOf(member));
  }

  stateOf(member: Member): MemberState {
    const state = this.state.members[this.layout.offsets.get(member) ?? -1];
    if (!state) throw new Error(`The block has no member ${member.node}.`);
    return state;
  }

  /** The members that have begun and not ended, in the order in which they win ties. */
  waiting(): Member[] {
    return this.layout.byRank.filter((member) => this.stateOf(member).phase === 'waiting');
  }

  /** The member, and those whose end would cancel it at once, because they stand in an `or` with it. */
  raceOf(member: Member): Member[] {
    const inOr = (each: Member): Member[] => (each.type === 'or' ? each.members.flatMap(inOr) : [each]);
    const race = new Set([member]);
    const { program } = this.script;
    for (let group = program.parentOf(member); group; group = program.parentOf(group)) {
      if (group.type === 'or') for (const rival of inOr(group)) race.add(rival);
    }
    return this.waiting().filter((each) => race.has(each));
  }

  /** The earliest time at which the member would be cancelled, whatever else happens. */
  deadlineAround(member: Member): number | undefined {
    const parent = this.script.program.parentOf(member);
    if (!parent) return this.script.deadline;
    return earliest(
      parent.type === 'or' ? this.surelyEndsAt(parent) : undefined,
      this.deadlineAround(parent),
    );
  }

  /** Ends a member, and with it each group that it decides. */
  *end(member: Member): Work {
    yield* this.cancel(member);
    const parent = this.script.program.parentOf(member);
    if (!parent) {
      this.frame.block = undefined;
    } else if (parent.type === 'or' || this.isSatisfied(parent)) {
      yield* this.end(parent);
    }
  }

  /** Stops all that a member still waits for. */
  *cancel(member = this.root): Work {
    for (const each of memberTree(member)) {
      const { wait, call, question, from } = this.stateOf(each);
      if (call) yield* cancelCall(this.script.run, call);
      if (wait !== undefined) {
        closeWait(this.script.run, wait);
        yield* tell(question ? { type: 'closeQuestion', id: question.id } : { type: 'unlisten', wait });
      }
      this.replace(each, 'ended', from);
    }
  }

  /** Begins a member again, reading from the event that set it back. The names of a `not`'s own catches stay. */
  *restart(member: Member, from: Moment): Work {
    yield* this.cancel(member);
    const { resumes } = this.script.state;
    const nots = member.type === 'not' ? [member] : membersOf(member).filter(isGuard);
    const kept = new Set<Member>(nots.flatMap(membersOf));
    for (const each of memberTree(member)) {
      this.replace(each, 'due', from);
      if (!kept.has(each)) this.script.bind(nameOf(each));
      const resume = resumes[each.node];
      if (resume) resumes[each.node] = later(resume, from);
    }
  }

  private replace(member: Member, phase: MemberState['phase'], from: Moment): void {
    this.state.members[this.layout.offsets.get(member) ?? -1] = { node: member.node, phase, from };
  }

  /** Members tend to end in the order written, so the search begins at the last. */
  private isSatisfied(group: Member): boolean {
    return !membersOf(group).findLast((member) => !isGuard(member) && this.stateOf(member).phase !== 'ended');
  }

  private surelyEndsAt(member: Member): number | undefined {
    if (member.type === 'timeout') return this.stateOf(member).timer?.at;
    if (member.type !== 'or') return undefined;
    if (!this.ends.has(member))
      this.ends.set(member, earliest(...member.members.map((each) => this.surelyEndsAt(each))));
    return this.ends.get(member);
  }
}

export function nameOf(statement: Statement): string | undefined {
  return 'as' in statement ? statement.as : undefined;
}

/** The blocks on the stack, outermost first. All but the last are held up by a member's `then`. */
export function openBlocks(script: Script): OpenBlock[] {
  return script.state.frames.flatMap((frame) =>
    frame.block ? [new OpenBlock(script, frame, frame.block)] : [],
  );
}
