import { type Command, Option } from 'commander';
import { CliError } from '../cli-error';
import { addServerFlags } from '../remote/server-flags';
import { runTests, type TestOptions } from '../flow-tests/run-tests';

const EXAMPLES = `
Examples:
  catchflow test flows --junit report.xml
  catchflow test flows --from-run RUN --url http://127.0.0.1:8080`;

export function define(command: Command): void {
  command
    .argument('[paths...]', 'Test files, flow files or folders; by default, the current folder')
    .option('--name <text>', 'Run only the tests whose name contains this')
    .option('--junit <file>', 'Also write the results as JUnit XML')
    .addOption(
      new Option('--from-run <run>', "Write a server's run as a new test file").conflicts(['name', 'junit']),
    )
    .option('--output <file>', 'The file for --from-run; by default RUN.test.yaml, beside the flow')
    .addHelpText('after', EXAMPLES);
  const server = addServerFlags(command);
  command.action(async (paths: string[], options: TestOptions & { fromRun?: string; output?: string }) => {
    const { fromRun, output } = options;
    if (fromRun !== undefined) {
      const { testFromRun } = await import('../flow-tests/test-from-run.js');
      return testFromRun(server(), fromRun, paths, output);
    }
    if (output !== undefined || command.getOptionValueSource('url') === 'cli')
      throw new CliError('Tests run without a server. --url and --output go with --from-run.');
    return runTests(paths, options);
  });
}
