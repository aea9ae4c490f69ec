import type { GroupStatement, Member } from '../../../engine/flow';
import { isGuard, memberTree } from '../../../engine/flow-tree';
import { required, table } from '../../yaml/keys';
import { defineStatement, ID, MEMBERS, type CheckedScript, type StatementDefinition } from '../definition';

export const MEMBER_TYPES = [
  'catch',
  'timeout',
  'command',
  'chain',
  'ask',
  'and',
  'or',
  'composite',
  'not',
] as const;

const GROUP: Omit<StatementDefinition<GroupStatement>, 'keys' | 'read'> = {
  check: checkGuards,
  successors: ({ members }, paths) =>
    members.map((member) => paths.enter([member], isGuard(member) ? undefined : paths.next)),
  caption: ({ type }) => ({ label: type, detail: type === 'or' ? 'the first of' : 'all of' }),
  draw(group, drawing) {
    const ends = group.members.flatMap((member) => drawing.member(member, drawing.onward, group));
    if (group.type === 'or' || ends.length < 2) return ends;
    return drawing.add({ id: `${drawing.from}join`, type: 'join', label: 'all have ended' }, ends);
  },
};

export const orStatement = defineStatement<'or'>()({
  keys: table('an "or" statement', {
    or: required(MEMBERS, 'Waits until the first member ends, and cancels the others.'),
    id: ID,
  }),
  read: (fields, statements) => ({ members: statements.members(fields.or, MEMBER_TYPES) }),
  ...GROUP,
});

export const andStatement = defineStatement<'and'>()({
  keys: table('an "and" statement', {
    and: required(MEMBERS, 'Waits until every member has ended, in any order.'),
    id: ID,
  }),
  read: (fields, statements) => ({ members: statements.members(fields.and, MEMBER_TYPES) }),
  ...GROUP,
});

export const compositeStatement = defineStatement<'composite'>()({
  keys: table('a "composite" statement', {
    composite: required(
      MEMBERS,
      'Waits until its members have ended with none of its "not" events in between.',
    ),
    id: ID,
  }),
  read: (fields, statements) => ({ members: statements.members(fields.composite, MEMBER_TYPES) }),
  ...GROUP,
});

function checkGuards(group: GroupStatement, { reader }: CheckedScript): void {
  // A `for` that could not be read has had its error.
  const guards = group.members.filter((member) => isGuard(member) && !reader.origin(member, 'for'));
  if (guards.length === 0) return;
  const refuse = (member: Member, message: string, fix: string): void =>
    reader.origin(member, member.type)?.report('error', message, fix, 'key');
  if (group.type === 'or') {
    for (const guard of guards)
      refuse(guard, 'Inside "or", "not" needs "for".', 'Add "for" with a duration, such as 5m.');
    return;
  }
  if (guards.length === group.members.length) {
    const fix = 'Add a member for them to guard, or give a "not" a "for".';
    refuse(group, `This "${group.type}" has only guards, so it has nothing to wait for.`, fix);
  }
  for (const member of group.members.flatMap(memberTree)) {
    if (member.type !== 'command' && member.type !== 'chain' && member.type !== 'ask') continue;
    const message = `${member.type === 'ask' ? 'An' : 'A'} "${member.type}" cannot stand beside the guard on line ${guards[0]?.line}, which would start it over.`;
    refuse(member, message, `Move it before the "${group.type}".`);
  }
}
