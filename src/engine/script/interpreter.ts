import type { Work } from '../effects';
import type { ScriptFlow, Statement } from '../flow';
import { isGuard } from '../flow-tree';
import { RunEnd, type Interpreter, type Move, type Run, type Wake } from '../move';
import type { Seed, Waiting } from '../run';
import type { Frame } from '../state';
import { OpenBlock } from './block';
import { blockWaitingFor, blockWakes, readyInBlock } from './block-moves';
import { describeStatement, placeOf } from './program';
import { Script } from './script';
import { expiryWakes, perform, unwind } from './statements';

/** Runs a script flow. It has one thread of control: the statement on top of its stack. */
export class ScriptInterpreter implements Interpreter {
  private readonly script: Script;

  constructor(run: Run<ScriptFlow>) {
    this.script = new Script(run);
  }

  begin({ trigger, context, cursor }: Seed): void {
    const { script } = this;
    script.state.event = trigger?.position;
    script.state.frames.push({ began: cursor, branch: { name: 'do', next: 0 } });
    script.addContext(context ?? []);
  }

  ready(): Move | undefined {
    const { program, state } = this.script;
    const frame = state.frames.at(-1);
    const block = this.activeBlock();
    if (block) return readyInBlock(block);

    const next = frame?.branch && program.body(frame.branch)[frame.branch.next];
    if (next) return moveAt(next, () => this.beginStatement(frame, next));
    if (frame?.node !== undefined) return moveAt(program.at(frame.node), () => this.resume(frame));
    return {
      label: 'end',
      work: () => {
        throw new RunEnd({ status: 'completed' });
      },
    };
  }

  wakes(): Wake[] {
    const block = this.activeBlock();
    // The outermost deadline comes first, so that it wins a tie.
    return [...this.expiries(), ...(block ? blockWakes(block) : [])];
  }

  waitingFor(): Waiting[] {
    const block = this.activeBlock();
    const expiries = this.expiries().map(({ place, label, at }): Waiting => ({
      ...place,
      type: 'expiry',
      description: label,
      until: at.time,
    }));
    return block ? [...blockWaitingFor(block), ...expiries.reverse()] : [];
  }

  release(): Work {
    return unwind(this.script);
  }

  private expiries(): Wake[] {
    return this.script.state.frames.flatMap((frame) => expiryWakes(this.script, frame));
  }

  private activeBlock(): OpenBlock | undefined {
    const frame = this.script.state.frames.at(-1);
    return frame?.block && !frame.branch ? new OpenBlock(this.script, frame, frame.block) : undefined;
  }

  private *beginStatement(parent: Frame, statement: Statement): Work {
    const { script } = this;
    const frame: Frame = { node: statement.node, began: script.run.state.cursor };
    if (parent.branch) parent.branch.next++;
    script.state.frames.push(frame);
    script.countStep();
    yield* perform('begin', script, frame);
    yield* this.leaveIfOver(frame);
  }

  private *resume(frame: Frame): Work {
    frame.branch = undefined;
    yield* perform('resume', this.script, frame);
    yield* this.leaveIfOver(frame);
  }

  private *leaveIfOver(frame: Frame): Work {
    const { state, program } = this.script;
    if (frame.branch || frame.block || frame !== state.frames.at(-1) || frame.node === undefined) return;
    yield* perform('leave', this.script, frame);
    state.frames.pop();
    // A label or another lone `not` takes no time, so it does not hide the statement before it from a `not`.
    const statement = program.at(frame.node);
    if (statement.type !== 'state' && !isGuard(statement)) state.previous = frame.began;
  }
}

function moveAt(statement: Statement, work: () => Work): Move {
  return { label: describeStatement(statement), place: placeOf(statement), work };
}
