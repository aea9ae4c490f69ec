import type { Flow, Member, NotStatement, ScriptFlow, Statement } from './flow';

/** The lists of statements that run inside a statement, each under a name that is unique within it. */
export function branchesOf(statement: Statement): [name: string, body: Statement[]][] {
  return present(declaredBranches(statement));
}

/** The flow's own lists of statements, named as those of a `do`. */
export function bodiesOf(flow: ScriptFlow): [name: string, body: Statement[]][] {
  return present([
    ['do', flow.body],
    ['onFatal', flow.onFatal],
    ['finally', flow.finally],
  ]);
}

function present(lists: [string, Statement[] | undefined][]): [string, Statement[]][] {
  return lists.flatMap(([name, body]) => (body ? [[name, body]] : []));
}

function declaredBranches(statement: Statement): [string, Statement[] | undefined][] {
  switch (statement.type) {
    case 'catch':
    case 'timeout':
      return [['then', statement.then]];
    case 'command':
    case 'chain':
      return [
        ['then', statement.then],
        ['onFatal', statement.onFatal],
        ['undo', statement.undo],
      ];
    case 'ask':
      return [
        ['notify', statement.notify],
        ['then', statement.then],
      ];
    case 'do':
      return [
        ['do', statement.body],
        ['expire', statement.expire?.then],
        ['onFatal', statement.onFatal],
        ['finally', statement.finally],
      ];
    case 'if':
      return [
        ['then', statement.then],
        ['else', statement.else],
      ];
    case 'switch':
      return [
        ...statement.cases.map(([value, body]): [string, Statement[]] => [`case ${value}`, body]),
        ['default', statement.default],
      ];
    case 'while':
    case 'for':
      return [['do', statement.body]];
    case 'parallel':
      return statement.branches.map(([name, body]) => [`branch ${name}`, body]);
    case 'and':
    case 'or':
    case 'composite':
    case 'not':
    case 'state':
    case 'jump':
    case 'exit':
    case 'context':
    case 'break':
    case 'continue':
    case 'fail':
    case 'emit':
    case 'store':
    case 'trace':
      return [];
  }
}

/** The waits that begin together with a statement. */
export function membersOf(statement: Statement): Member[] {
  if (statement.type === 'not') return statement.catches;
  return 'members' in statement ? statement.members : [];
}

/** A statement and its members at any depth, in the order written, without their branches. */
export function memberTree(member: Member): Member[] {
  return [member, ...membersOf(member).flatMap(memberTree)];
}

/** A statement and all that is written inside it, each parent before its children. */
export function descendantsOf(statement: Statement): Statement[] {
  return [
    statement,
    ...membersOf(statement).flatMap(descendantsOf),
    ...branchesOf(statement).flatMap(([, body]) => body.flatMap(descendantsOf)),
  ];
}

/** Every statement and member of a flow. */
export function allStatements(flow: ScriptFlow): Statement[] {
  return bodiesOf(flow).flatMap(([, body]) => body.flatMap(descendantsOf));
}

const cleaningFlows = new WeakMap<Flow, boolean>();

/** Whether a run of the flow may have something to do after it has been cancelled. */
export function hasCleanUp(flow: Flow): boolean {
  if (flow.kind === 'steps') return false;
  const cleansUp =
    cleaningFlows.get(flow) ??
    [flow, ...allStatements(flow)].some(
      (each) => ('finally' in each && each.finally) || ('undo' in each && each.undo),
    );
  cleaningFlows.set(flow, cleansUp);
  return cleansUp;
}

/** A `not` that never ends by itself: it guards its siblings or, alone, looks back. */
export function isGuard(member: Statement): member is NotStatement {
  return member.type === 'not' && member.for === undefined;
}
