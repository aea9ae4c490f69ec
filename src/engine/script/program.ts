import { describeCallee } from '../call';
import type { CatchStatement, Member, ScriptFlow, Statement } from '../flow';
import { allStatements, branchesOf, membersOf } from '../flow-tree';
import type { Place } from '../move';
import type { Frame } from '../state';

type Branch = NonNullable<Frame['branch']>;

/** A script flow, indexed by node. */
export class Program {
  private static readonly cache = new WeakMap<ScriptFlow, Program>();
  private readonly nodes = new Map<number, Statement>();
  private readonly parents = new Map<number, Member>();
  private readonly states = new Map<string, Branch>();

  private constructor(private readonly flow: ScriptFlow) {
    this.indexStates(undefined, 'do', flow.body);
    for (const statement of allStatements(flow)) {
      this.nodes.set(statement.node, statement);
      for (const member of membersOf(statement)) this.parents.set(member.node, statement as Member);
      for (const [name, body] of branchesOf(statement)) this.indexStates(statement.node, name, body);
    }
  }

  static of(flow: ScriptFlow): Program {
    const program = Program.cache.get(flow) ?? new Program(flow);
    Program.cache.set(flow, program);
    return program;
  }

  at(node: number): Statement {
    return required(this.nodes.get(node), `node ${node}`);
  }

  /** The group or `not` that a member stands in. */
  parentOf(member: Member): Member | undefined {
    return this.parents.get(member.node);
  }

  body({ owner, name }: Pick<Branch, 'owner' | 'name'>): Statement[] {
    if (owner === undefined) return this.flow.body;
    return branchesOf(this.at(owner)).find((branch) => branch[0] === name)?.[1] ?? [];
  }

  /** The list that holds a state, set to go on at it. */
  state(label: string): Branch {
    return { ...required(this.states.get(label), `state ${label}`) };
  }

  private indexStates(owner: number | undefined, name: string, body: Statement[]): void {
    for (const [next, statement] of body.entries()) {
      if (statement.type === 'state') this.states.set(statement.label, { owner, name, next });
    }
  }
}

function required<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new Error(`The flow has no ${what}.`);
  return value;
}

export function placeOf({ id, line, node }: Statement): Place {
  return { step: id, line, node };
}

export function describeTopic({ pattern }: CatchStatement): string {
  return `${pattern.packName}.${pattern.name}`;
}

export function describeStatement(statement: Statement): string {
  switch (statement.type) {
    case 'catch':
      return `catch ${describeTopic(statement)}`;
    case 'command':
    case 'chain':
      return describeCallee(statement);
    case 'state':
    case 'jump':
      return `${statement.type} ${statement.label}`;
    case 'exit':
      return `exit ${statement.result ?? ''}`.trim();
    case 'for':
      return `for ${statement.variable}`;
    case 'emit':
      return `emit ${statement.name}`;
    case 'ask':
    case 'parallel':
    case 'break':
    case 'continue':
    case 'fail':
    case 'store':
    case 'timeout':
    case 'and':
    case 'or':
    case 'composite':
    case 'not':
    case 'do':
    case 'context':
    case 'if':
    case 'switch':
    case 'while':
    case 'trace':
      return statement.type;
  }
}
