import { readPath } from '../../engine/match-path';
import { quote } from '../diagnostics';
import type { Field } from '../yaml/field';

const FORM =
  "Join keys with dots, as in items.0.id, and quote one that has a dot, as in labels['app.io/name'].";
const USE_WHERE = 'A path names one value. To search or compute, use "where".';

/** What JSONPath, JSON Pointer and templates write, and a path here cannot. Quoted keys are not looked at. */
const FOREIGN: [RegExp, string][] = [
  [/^\$[.[]/, 'Leave out the "$".'],
  [/^\/[^.]*$/, FORM],
  [/(^|\.)\*(\.|$)|\[(\*|\?.*|-\d+|\d*:\d*)\]|\|\s*\w+(\(.*\))?$|\w\(\)/, USE_WHERE],
  [/\s\.|\.\s.*\S$|^\s|\s$/, 'Remove the spaces.'],
];

/** A form's fields may be named `user[name]` or `tags[]`. */
const FORM_FIELD = /^[^[\]]+(\[[\w -]*\])+$/;

const HOOK_PAYLOAD = /^(headers|query|body|method|replyTo)($|[.[])/;

/** Reports a key of `match` that no payload is likely to fit. */
export function checkMatchPath(entry: Field, packName: string): void {
  const { key: path, label } = entry;
  const isWellFormed = readPath(path) !== undefined;
  const unquoted = isWellFormed ? path.replace(/\[('[^']*'|"[^"]*")\]/g, '[0]') : path;
  const [prefix] = /^(Event\.)?[Pp]ayload\./.exec(path) ?? [];
  const foreign = FOREIGN.find(([pattern]) => pattern.test(unquoted.slice(0, 1000)));

  if (unquoted.split('.').includes('') || path.includes('{{')) {
    entry.report('error', `${label} is not a payload path.`, 'Join keys with dots, as in user.id.', 'key');
  } else if (prefix) {
    // A payload may well have a key named "payload".
    const level = prefix === 'payload.' ? 'hint' : 'warning';
    const fix = `Did you mean ${quote(path.slice(prefix.length))}?`;
    entry.report(level, 'The paths of "match" begin inside the payload.', fix, 'key');
  } else if (/^Event\.(Name|Pack|CreatedAt|ReceivedAt)\b/.test(path) || /^(Context|Input)\./.test(path)) {
    const level = path.startsWith('Event') ? 'warning' : 'hint';
    entry.report(
      level,
      'The paths of "match" begin inside the payload.',
      'Test anything else in "where".',
      'key',
    );
  } else if (foreign || (!isWellFormed && !FORM_FIELD.test(path))) {
    entry.report('warning', `${label} is not a path that a payload can fit.`, foreign?.[1] ?? FORM, 'key');
  } else if (packName === 'Webhook' && !HOOK_PAYLOAD.test(path)) {
    const message = `A hook's payload has no ${quote(path.split('.', 1)[0] ?? '')} at its top.`;
    entry.report('hint', message, `Did you mean ${quote(`body.${path}`)}?`, 'key');
  } else if (!isWellFormed && packName !== 'Webhook') {
    entry.report('hint', `${label} fits only a key that has these brackets in its name.`, FORM, 'key');
  }
}
