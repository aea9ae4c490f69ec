import { type Command, Option } from 'commander';
import type { NewToken, Role, Token } from '../../../api/operating';
import { CliError } from '../../cli-error';
import { jsonUpload, route } from '../../remote/api-client';
import { localTime, note, printTable, quoted } from '../../views/output';
import { printDone, remoteCommand, type Session, subcommand } from '../../remote/remote-command';
import { printJson } from '../../terminal';

interface CreateOptions {
  role: Role;
  pack?: string;
}

const ROLES: Role[] = ['viewer', 'operator', 'admin', 'pack'];
const CREATE_EXAMPLE = 'catchflow tokens create ada --role viewer';

export function define(command: Command): void {
  const session = remoteCommand(command, 'catchflow tokens', CREATE_EXAMPLE);
  subcommand(command, 'list', 'List the tokens; this is the default', 'catchflow tokens list').action(() =>
    list(session()),
  );
  subcommand(command, 'create <name>', 'Make a token, and print it this once', CREATE_EXAMPLE)
    .addOption(new Option('--role <role>', 'What its holder may do').choices(ROLES).makeOptionMandatory())
    .option('--pack <name>', 'The pack that a token of the role pack is for')
    .action((name: string, options: CreateOptions) => create(session(), name, options));
  subcommand(command, 'revoke <name>', 'Revoke a token, at once', 'catchflow tokens revoke ada').action(
    (name: string) => revoke(session(), name),
  );
}

async function list({ api, json }: Session): Promise<void> {
  const tokens = await api.list<Token>('tokens');
  if (json) {
    printJson({ tokens });
    return;
  }
  const rows = tokens.map(({ name, role, packName, createdAt, createdBy }) => [
    name,
    packName === undefined ? role : `${role} ${packName}`,
    localTime(createdAt),
    createdBy,
  ]);
  printTable(
    ['NAME', 'ROLE', 'MADE', 'BY'],
    rows,
    'There are no named tokens. Make one with "catchflow tokens create".',
  );
}

async function create(session: Session, name: string, { role, pack }: CreateOptions): Promise<void> {
  if ((role === 'pack') !== (pack !== undefined))
    throw new CliError('--role pack and --pack NAME go together.');
  const upload = jsonUpload(JSON.stringify({ name, role, packName: pack }));
  const { fields } = await session.api.json<NewToken>('POST', '/v1/tokens', upload);
  printDone(session, fields, fields.token);
  note(fields.warning ?? 'Keep it now: it is never shown again.');
}

async function revoke(session: Session, name: string): Promise<void> {
  await session.api.send('DELETE', route`/v1/tokens/${name}`);
  printDone(session, { revoked: name }, `Revoked the token ${quoted(name)}.`);
}
