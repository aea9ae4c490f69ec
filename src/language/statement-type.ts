import { SCRIPT_COMMAND } from './calls';
import { likelyMeant, quote, suggest } from './diagnostics';
import { LIMIT_A_WAIT, PATTERN } from './flow-keys';
import { BARE_TYPES, definitionOf, STATEMENT_TYPES } from './statements';
import type { StatementType } from './statements/definition';
import type { Field } from './yaml/field';

const LIST_LEAD = 'The statements are';

/** What other languages call our statements. */
const SYNONYMS: [RegExp, StatementType][] = [
  [/^(wait|sleep|delay|pause)$/, 'timeout'],
  [/^(on|event|await|waitFor)$/, 'catch'],
  [/^(log|print|echo)$/, 'trace'],
  [/^(return|end|stop)$/, 'exit'],
  [/^goto$/, 'jump'],
  [/^(throw|raise|error)$/, 'fail'],
  [/^try$/, 'do'],
  [/^(foreach|forEach|each|map)$/, 'for'],
  [/^publish$/, 'emit'],
  [/^(approve|approval|prompt)$/, 'ask'],
  [/^(set|assign)$/, 'context'],
  [/^label$/, 'state'],
  [/^call$/, 'chain'],
  [/^send$/, 'command'],
  [/^fork$/, 'parallel'],
];

/** Which statement a list item is. Undefined, with an error, if it is none or several. */
export function statementTypeOf(item: Field): StatementType | undefined {
  if (item.node.kind !== 'map') {
    const word = item.node.kind === 'scalar' ? item.node.text : '';
    const bare = BARE_TYPES.find((type) => type === word);
    if (bare) return bare;
    const meant = likelyMeant(word.split(/[ :]/, 1)[0] ?? '', STATEMENT_TYPES) ?? 'trace';
    const isBare = meant === 'break' || meant === 'continue';
    item.expected(
      'a statement',
      isBare ? `Write "- ${meant}" alone.` : `Write a key, a colon and a space, as in "${meant}: …".`,
    );
    return undefined;
  }
  const named = item.entries().flatMap((field) => {
    const type = STATEMENT_TYPES.find((known) => known === field.key);
    return type ? [{ type, field }] : [];
  });
  // "do" and "for" are statements, but also keys of others.
  const [first, second] = named.filter(
    ({ type }) => !named.some((other) => other.type !== type && type in definitionOf(other.type).keys.keys),
  );
  if (!first) reportNoStatement(item);
  else if (second) {
    const message = `${second.field.label} cannot stand beside ${first.field.label} in one statement.`;
    second.field.report('error', message, fixForTwo(first.type, second.type), 'key');
  }
  return second ? undefined : first?.type;
}

function fixForTwo(first: StatementType, second: StatementType): string {
  const separate = `To make it the next statement, write "- ${second}:".`;
  const inner = first === 'command' ? SCRIPT_COMMAND : first === 'catch' ? PATTERN : undefined;
  if (inner && second in inner.keys) return `Indent it under "${first}". ${separate}`;
  if (first === 'if' && second === 'do') return 'Rename "do" to "then".';
  if (first === 'do' && second === 'catch') return `To handle a failure, write "onFatal". ${separate}`;
  if (first === 'state') return `A state only marks a place. ${separate}`;
  return second === 'timeout' ? `${LIMIT_A_WAIT} ${separate}` : separate;
}

function reportNoStatement(item: Field): void {
  const fields = item.entries();
  const isSiblingKey = ({ key }: Field): boolean =>
    STATEMENT_TYPES.some((type) => Object.hasOwn(definitionOf(type).keys.keys, key));
  // A lone "wait" is a pause, and not the key of a command.
  const stranger = fields.find((field) => field.key === 'wait' || !isSiblingKey(field));
  const orphan = fields.find(({ key }) => key !== 'id');
  if (fields.some(({ key }) => key === 'packName')) {
    item.error('An event or a command is not a statement by itself.', 'Put it under "catch:" or "command:".');
  } else if (stranger) {
    const [, meant] = SYNONYMS.find(([words]) => words.test(stranger.key)) ?? [];
    const fix = meant ? `Did you mean "${meant}"?` : suggest(stranger.key, STATEMENT_TYPES, LIST_LEAD);
    stranger.report('error', `${quote(stranger.key)} is not a statement.`, fix, 'key');
  } else if (orphan) {
    const fix = 'If it belongs to the statement before it, remove its "- " and line it up with that.';
    orphan.report('error', `${orphan.label} has no statement beside it.`, fix, 'key');
  } else item.error('This item holds no statement.', `${LIST_LEAD} ${STATEMENT_TYPES.join(', ')}.`);
}
