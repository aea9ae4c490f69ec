import { z } from 'zod';
import { text } from '../file/values';
import { inputsOf, scriptIndex } from './arguments';

const commandLine = z
  .array(z.string(), { error: 'it must be a list of a program and its arguments, such as [df, -h]' })
  .min(1, { error: 'it needs a program' })
  .superRefine((line, context) => {
    const refuse = (index: number, message: string): void => {
      if (inputsOf([line[index] ?? '']).length > 0)
        context.addIssue({ code: 'custom', path: [index], message });
    };
    refuse(0, 'the program cannot come from an input. List a command for each program');
    refuse(
      scriptIndex(line),
      `an input in a shell script would be run as code. Pass it after the script: [sh, -c, 'echo "$1"', sh, '{name}']`,
    );
  });

const ssh = z.strictObject({
  host: text.regex(/^[\w.:%][\w.:%-]*$/, { error: 'it must be a host name or an address, with no user' }),
  port: z.int().min(1).max(65_535).default(22),
  user: text.describe('The account on the host'),
  key: text.describe('The text of a private key that has no passphrase. Give it as a secret'),
  knownHosts: text.describe("A file in OpenSSH's known_hosts format that holds the host's key"),
});

export const config = z.strictObject({
  commands: z
    .record(text, commandLine)
    .describe('For each command, a program and its arguments. {name} in an argument is that input'),
  ssh: ssh.optional().describe('Runs the commands on this host'),
  cwd: text.optional().describe('The folder in which they run'),
  env: z
    .record(z.string().regex(/^[A-Za-z_]\w*$/), z.string())
    .default({})
    .describe('Environment variables for them'),
});

export type Config = z.output<typeof config>;
export type Ssh = z.output<typeof ssh>;
