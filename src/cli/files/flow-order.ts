import type { Flow } from '../../engine/flow';
import { allStatements } from '../../engine/flow-tree';

/** The names of the flows that a flow chains. */
export function chainedBy(flow: Flow): string[] {
  return flow.kind === 'steps'
    ? flow.steps.flatMap(({ chain }) => chain?.flow ?? [])
    : allStatements(flow).flatMap((statement) => (statement.type === 'chain' ? statement.chain.flow : []));
}

/** The order to upload in, so that a run that starts between two uploads finds the flows that it chains. */
export function childrenFirst<File extends { flow: Flow }>(files: File[]): File[] {
  const unplaced = new Map(files.map((file) => [file.flow.name, file]));
  function place(name: string): File[] {
    const file = unplaced.get(name);
    unplaced.delete(name);
    return file ? [...chainedBy(file.flow).flatMap(place), file] : [];
  }
  return files.flatMap(({ flow }) => place(flow.name));
}
