import { adoptResult } from '../call';
import type { ResultInput } from '../input';
import type { Binding } from '../run';
import type { RetryPoint } from '../state';
import { leaveList } from './departure';
import { notifying } from './interruptions';
import type { Script } from './script';
import { threadsWithin, type MemberState, type ScriptState } from './state';
import { pageNames, pathOf, siteOf, wholeListName } from './stored-names';

// What a retry makes of the state in which a run failed.

/** Sets the statement that failed, and every wait that was cancelled with it, to begin again with fresh deadlines. */
export function rewind(script: Script, results: ResultInput[]): void {
  const { run, state } = script;
  const { frames } = state;
  const now = run.state.clock.time;
  state.cancelledChildren = undefined;
  if (script.origin) script.origin.state.actedAt = now;
  else state.interruption = undefined;

  // The question was closed, and its link with it, so whoever was told of it must be told again.
  const asking = frames.find((frame) => notifying(script, frame));
  if (asking) {
    frames.length = frames.indexOf(asking) + 1;
    leaveList(script, asking);
  }
  if (frames.at(-1)?.isBeginning) {
    frames.pop();
    const branch = frames.at(-1)?.branch;
    if (branch) branch.next--;
  }
  for (const frame of frames) {
    const { expiry, loop, leaving, block } = frame;
    if (expiry && !expiry.until) expiry.at = now + expiry.after;
    if (loop) Object.assign(loop, { busySteps: 0, busyChains: undefined });
    if (leaving) leaving.children = undefined;
    if (block) block.members = block.members.map((member) => rewound(script, member, results));
    for (const thread of script.threadsIn(frame)) rewind(thread, results);
  }
}

function rewound({ run }: Script, member: MemberState, results: ResultInput[]): MemberState {
  const { node, phase, from } = member;
  const call = adoptResult(run, member.call, results);
  if (call) return { node, phase, from, call };
  return phase === 'ended' ? member : { node, phase: 'due', from };
}

/** The variables that a run has bound, in all its threads, with those that a loop or an `onFatal` hides. */
export function bindingsIn(script: ScriptState | undefined): Binding[] {
  return threadsWithin(script).flatMap(({ names, frames }) => [
    ...names.map(([, binding]) => binding),
    ...frames.flatMap(({ loop, leaving }) => loop?.shadowed ?? leaving?.handled?.shadowed ?? []),
  ]);
}

/** The names of all the stored values that a retry may need. Not each of them need exist. */
export function storedNamesIn({ script }: RetryPoint): string[] {
  const bound = bindingsIn(script).flatMap((binding) => (binding.type === 'stored' ? [binding.name] : []));
  return [...new Set([...bound, ...(script ? listsIn(script, '') : [])])];
}

function listsIn({ frames }: ScriptState, path: string): string[] {
  return frames.flatMap(({ node = 0, loop, threads = [] }) => {
    if (!loop) return [];
    const site = siteOf(node, path);
    return [
      ...(loop.paged ? pageNames('list', site, loop.length) : [wholeListName(node)]),
      ...pageNames('collected', site, loop.length),
      ...threads.flatMap((thread) => listsIn(thread, pathOf(path, thread))),
    ];
  });
}
