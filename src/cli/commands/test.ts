import type { Command } from 'commander';
import { runTests, type TestOptions } from '../run-tests';

export function define(command: Command): void {
  command
    .argument('[paths...]', 'Test files, flow files or folders; by default, the current folder')
    .option('--name <text>', 'Run only the tests whose name contains this')
    .option('--junit <file>', 'Also write the results as JUnit XML')
    .addHelpText('after', '\nExample:\n  catchflow test flows --junit report.xml')
    .action((paths: string[], options: TestOptions) => runTests(paths, options));
}
