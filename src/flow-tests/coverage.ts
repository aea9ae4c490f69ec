import { describeCallee } from '../engine/call';
import type { Flow, Statement } from '../engine/flow';
import { bodiesOf, branchesOf, membersOf } from '../engine/flow-tree';
import type { Move } from '../engine/move';
import { describeStatement } from '../engine/script/program';

interface Unreached {
  /** Absent for a step. */
  line?: number;
  description: string;
}

/** Which statements, and which steps of step flows, the tests have reached. */
export class Coverage {
  private readonly reached = new Map<Flow, Set<number | string | undefined>>();

  note(flow: Flow, { place, sends }: Pick<Move, 'place' | 'sends'>): void {
    const reached = this.reached.get(flow) ?? new Set();
    this.reached.set(flow, reached);
    if (flow.kind === 'script') reached.add(place?.node);
    else if (sends) reached.add(place?.step);
  }

  /** What stands inside an unreached statement is not listed as well. */
  unreached(flow: Flow): Unreached[] {
    const reached = this.reached.get(flow) ?? new Set();
    if (flow.kind === 'steps') {
      const steps = flow.steps.filter(({ id }) => !reached.has(id));
      return steps.map((step) => ({ description: `step ${step.id} (${describeCallee(step)})` }));
    }
    const within = (statement: Statement): Statement[] => [
      // Members begin with their block, so only their branches can be missed.
      ...membersOf(statement).flatMap(within),
      ...branchesOf(statement).flatMap(([, body]) => among(body)),
    ];
    const among = (body: Statement[]): Statement[] =>
      body.flatMap((statement) => (reached.has(statement.node) ? within(statement) : [statement]));
    return bodiesOf(flow)
      .flatMap(([, body]) => among(body))
      .sort((a, b) => a.node - b.node)
      .map((statement) => ({ line: statement.line, description: describeStatement(statement) }));
  }
}
