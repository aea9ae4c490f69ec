import type { Version } from '../../api/operating';
import type { FlowSource, Uploaded } from '../../api/responses';
import { oneLine } from '../files/read-value';
import { printJson } from '../terminal';
import { type ApiClient, route } from './api-client';
import { differenceOf, paintDifference } from '../views/difference';
import { localTime, note, printLines, quoted } from '../views/output';
import { printList } from './pages';
import { printDone, type Session } from './remote-command';

/** Without `version`, the live one. */
export async function readVersion(api: ApiClient, name: string, version?: string): Promise<FlowSource> {
  const path =
    version === undefined ? route`/v1/flows/${name}/source` : route`/v1/flows/${name}/versions/${version}`;
  return (await api.get<FlowSource>(path)).fields;
}

export function listVersions(session: Session, name: string, limit: number): Promise<void> {
  return printList<Version>(
    session,
    route`/v1/flows/${name}/versions`,
    { limit },
    {
      heading: ['VERSION', 'UPLOADED', 'BY', 'NOTE'],
      row: ({ version, createdAt, author, live, file, restoredFrom }) => [
        version,
        localTime(createdAt),
        author,
        [live && 'live', file && `from ${file}`, restoredFrom && `restores ${restoredFrom}`]
          .filter(Boolean)
          .join(', '),
      ],
      whenEmpty: 'No version is kept.',
    },
  );
}

export async function printDifference(
  { api, json }: Session,
  name: string,
  from: string,
  to?: string,
): Promise<void> {
  const diff = differenceOf(
    (await readVersion(api, name, from)).source,
    (await readVersion(api, name, to)).source,
  );
  if (json) printJson({ diff });
  else if (diff.length === 0) note('Their texts are the same.');
  else printLines(paintDifference(diff));
}

export async function restoreVersion(session: Session, name: string, version: string): Promise<void> {
  const { api } = session;
  const before = await api.find<FlowSource>(route`/v1/flows/${name}/source`);
  const { fields } = await api.json<Uploaded>('POST', route`/v1/flows/${name}/versions/${version}/restore`);
  printDone(session, fields, `Restored ${quoted(name)} to the text of version ${version}.`);
  for (const warning of fields.warnings) note(oneLine(name, warning));
  noteFollowedFile(name, before?.fields.file);
}

/** An upload over a flow of `serve --flows` does not last. */
export function noteFollowedFile(name: string, file: string | undefined): void {
  if (file === undefined) return;
  note(
    `The server loads ${quoted(name)} from its own ${file}. A restart, or a change to that file, undoes this.`,
  );
}
