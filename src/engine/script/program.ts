import { describeCallee } from '../call';
import type { CatchStatement, Member, ScriptFlow, Statement } from '../flow';
import {
  allStatements,
  bodiesOf,
  branchesOf,
  hasCleanUp,
  isGuard,
  membersOf,
  memberTree,
} from '../flow-tree';
import type { Place } from '../move';
import type { Branch } from './state';

/** What a waiting statement's moves need of its members. It is worked out once, or a large group would be slow. */
export interface Layout {
  /** In the order written, which is that of their states. */
  members: Member[];
  offsets: Map<Member, number>;
  /** In the order in which they win ties: as written, but guards first. */
  byRank: Member[];
  /** The offsets of `byRank`. */
  ranking: number[];
  /** How many catches each topic has. */
  topics: Map<string, number>;
}

/** A script flow, indexed by node. */
export class Program {
  private static readonly cache = new WeakMap<ScriptFlow, Program>();
  /** Whether anything in it runs after a block has failed or been cancelled. */
  readonly hasHandlers: boolean;
  private readonly nodes = new Map<number, Statement>();
  private readonly parents = new Map<number, Member>();
  private readonly lists = new Map<number | undefined, Map<string, Statement[]>>();
  private readonly states = new Map<string, Branch>();
  private readonly layouts = new Map<Member, Layout>();

  private constructor(flow: ScriptFlow) {
    const statements = allStatements(flow);
    this.indexLists(undefined, bodiesOf(flow));
    for (const statement of statements) {
      this.nodes.set(statement.node, statement);
      for (const member of membersOf(statement)) this.parents.set(member.node, statement as Member);
      this.indexLists(statement.node, branchesOf(statement));
    }
    const blocks = [flow, ...statements.filter((statement) => statement.type === 'do')];
    this.hasHandlers = hasCleanUp(flow) || blocks.some(({ onFatal }) => onFatal);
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
    return this.lists.get(owner)?.get(name) ?? [];
  }

  /** The list that holds a state, set to go on at it. */
  state(label: string): Branch {
    return { ...required(this.states.get(label), `state ${label}`) };
  }

  layout(root: Member): Layout {
    const layout = this.layouts.get(root) ?? layOut(root);
    this.layouts.set(root, layout);
    return layout;
  }

  private indexLists(owner: number | undefined, lists: [string, Statement[]][]): void {
    this.lists.set(owner, new Map(lists));
    for (const [name, body] of lists) {
      for (const [next, statement] of body.entries()) {
        if (statement.type === 'state') this.states.set(statement.label, { owner, name, next });
      }
    }
  }
}

function layOut(root: Member): Layout {
  const members = memberTree(root);
  const topics = new Map<string, number>();
  for (const topic of members.filter((member) => member.type === 'catch').map(describeTopic)) {
    topics.set(topic, (topics.get(topic) ?? 0) + 1);
  }
  const offsets = new Map(members.map((member, offset) => [member, offset]));
  const byRank = ranked(root);
  return { members, offsets, byRank, ranking: byRank.map((member) => offsets.get(member) ?? -1), topics };
}

function ranked(member: Member): Member[] {
  const members = membersOf(member).toSorted((a, b) => Number(isGuard(b)) - Number(isGuard(a)));
  return [member, ...members.flatMap(ranked)];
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
