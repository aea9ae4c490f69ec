import './events.css';
import type { ReactNode } from 'react';
import type { Reason } from '../../api/responses';
import { Facts } from '../components/page';
import { Pill } from '../components/pill';
import { TextView } from '../components/values';

const UNSEEN = /([\s\p{Cc}\p{Cf}])/u;
const SIGNS = new Map([
  [' ', '·'],
  ['\t', '\\t'],
  ['\n', '\\n'],
  ['\r', '\\r'],
]);

const signOf = (character: string): string =>
  SIGNS.get(character) ?? `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;

/** A value in quotes, with a marked sign for each character that would not be seen. */
function Exact({ text }: { text: string | undefined }): ReactNode {
  if (text === undefined) return <em className="muted">missing</em>;
  const pieces = text.split(UNSEEN).map((piece, index) =>
    index % 2 === 0 ? (
      piece
    ) : (
      <mark key={index} className="unseen">
        {signOf(piece)}
      </mark>
    ),
  );
  return <>"{pieces}"</>;
}

export function Why({
  step,
  test,
  message,
  subject,
  expected,
  actual,
  template,
  values = [],
}: Reason): ReactNode {
  if (test === 'event') return <p className="muted">{message}</p>;
  const isComparison = subject !== undefined && expected !== undefined;
  const sentence = template === undefined ? message : 'This condition is false.';
  return (
    <div className="reason">
      <p>
        <Pill tone={test === 'error' ? 'red' : 'amber'}>{test}</Pill> {step && `Step ${step}: `}
        {isComparison ? <code>{subject}</code> : sentence}
      </p>
      {isComparison && (
        <Facts
          code
          rows={[
            ['Wanted', <Exact key="expected" text={expected} />],
            ['The event has', <Exact key="actual" text={actual} />],
          ]}
        />
      )}
      {template !== undefined && <TextView name="Condition" text={template.trim()} />}
      {values.length > 0 && <Facts code rows={values.map(({ name, value }) => [name, value])} />}
    </div>
  );
}
