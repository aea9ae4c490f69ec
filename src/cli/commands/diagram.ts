import type { Command } from 'commander';
import { mermaidOf } from '../../language/diagram/mermaid';
import { readBytes } from '../files/files';
import { readLocalFlow } from '../files/flow-limits';
import { failWithDiagnostics } from '../print-diagnostics';

export function define(command: Command): void {
  command
    .argument('<file>', 'A flow file, or - for standard input')
    .addHelpText('after', '\nExample:\n  catchflow diagram flows/approval.yaml > approval.mmd')
    .action((path: string) => {
      const file = readLocalFlow(readBytes(path));
      if (file.flow) process.stdout.write(mermaidOf(file.flow));
      else failWithDiagnostics({ ...file, path });
    });
}
