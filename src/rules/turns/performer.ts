import { shorten } from '../../engine/context';
import type { Answer, Notice, Question, QuestionType, Reply } from '../../engine/effects';
import type { Flow, StoreStatement } from '../../engine/flow';
import type { RunRecord } from '../../ledger/records';
import type { Scope } from '../../engine/run';
import { RETRY_POINT, valueName } from '../../engine/script/stored-names';
import type { Launch } from '../../engine/turn';
import { encodeValue } from '../../template';
import { withdrawAction } from '../actions';
import { addChild, awaitChild, forceChildren } from './children';
import { resendCommand, retryAfterOf, sendCommand, timeOutCommand } from './commands';
import { dropChild } from '../runs/ending';
import { countLap, lineageAfter } from '../events/laps';
import { emitEvent } from '../events/own-events';
import { storeItem, type ItemChange } from '../items';
import { closeQuestion } from '../questions';
import { askPerson } from './asking';
import { LookBack } from './look-back';
import { LoopValues } from './loop-values';
import { takeRetryPoint } from './retry-point';
import { armUndo, takeUndo } from './undos';
import { limited, testPattern } from '../events/pattern';
import { prepareChain, prepareCommand, renderJson } from '../rendering/render-call';
import { parseStored } from '../rendering/values';
import { RenderError } from '../rendering/render-error';
import { type Renderer } from '../rendering/renderer';
import { rendering } from '../rendering/rendering';
import { OUTPUT, preparedName, RunValues } from '../rendering/variables';
import type { RuleEnvironment } from '../environment';

const LONGEST_TRACE = 16_384;

/** Performs the effects of one turn of one run. It changes `run` in memory, and leaves saving it to the turn. */
export class Performer {
  readonly children: Launch[] = [];
  output?: string;
  /** Nothing has heard of the event yet, the run's own waits included, so the turn must end. */
  hasEmitted = false;
  ending?: Notice & { type: 'end' };
  private readonly values: RunValues;
  private readonly waits: LookBack;
  private readonly loops: LoopValues;

  constructor(
    private readonly env: RuleEnvironment,
    private readonly run: RunRecord,
    private readonly flow: Flow,
  ) {
    this.values = new RunValues(env.ledger, run.id);
    this.waits = new LookBack(env, run, this.values);
    this.loops = new LoopValues(env, run.id, this.values);
  }

  async answer(question: Question): Promise<Answer> {
    try {
      const reply = this.replies[question.type] as (question: Question) => Promise<Reply<QuestionType>>;
      return { to: question.type, reply: await reply(question) };
    } catch (error) {
      if (!(error instanceof RenderError)) throw error;
      return { to: question.type, error: shorten(error.message, 2000) };
    }
  }

  async apply(notice: Notice): Promise<void> {
    const { run } = this;
    const { ledger } = this.env;
    switch (notice.type) {
      case 'record':
        if (notice.entry.type === 'error') {
          this.env.warn(notice.entry.message, { flow: run.flow, runId: run.id });
        }
        ledger.runs.record(run.id, notice.entry);
        return;
      case 'caught': {
        // What the run does next stems from this event, so a long-lived run does not use up one event's laps.
        const entry = await this.values.entry(notice.position);
        if (entry) run.lineage = lineageAfter(entry, run.flow);
        return;
      }
      case 'unlisten':
        return this.waits.unlisten(notice.wait);
      case 'withdraw':
        return withdrawAction(ledger, notice.actionId);
      case 'cancelChild':
        return dropChild(ledger, notice.childId);
      case 'closeQuestion':
        return closeQuestion(ledger, notice.id);
      case 'arm':
        return armUndo(this.env, this.values, notice);
      case 'retryPoint':
        return this.values.put(RETRY_POINT, JSON.stringify(notice.point));
      case 'end':
        if (notice.cutShort) await forceChildren(ledger, run);
        this.ending = notice;
    }
  }

  async flush(): Promise<void> {
    await this.loops.flush();
    await this.waits.flush();
  }

  private readonly replies: { [Type in QuestionType]: (question: Question<Type>) => Promise<Reply<Type>> } = {
    text: async ({ template, scope }) => ({
      text: shorten(await this.render(scope, (renderer) => renderer.text(template)), LONGEST_TRACE),
    }),

    condition: async ({ template, scope }) => ({
      holds: await this.render(scope, (renderer) => renderer.condition(template, 'script')),
    }),

    choice: async ({ template, scope, cases }) => {
      const text = await this.render(scope, (renderer) => renderer.text(template));
      // Booleans print as True and False, and are written as true and false.
      const spellings = [text, text.trim(), ...(/^(True|False)$/.test(text) ? [text.toLowerCase()] : [])];
      return { chosen: spellings.find((spelling) => cases.includes(spelling)) };
    },

    duration: async ({ template, scope }) => ({
      milliseconds: await this.render(scope, (renderer) => renderer.duration(template)),
    }),

    instant: async ({ template, scope }) => ({
      time: await this.render(scope, (renderer) => renderer.instant(template)),
    }),

    context: async ({ entries, scope }) => ({
      context: limited(
        await this.render(scope, (renderer) => renderer.context(entries)),
        this.env.limits.maxContextBytes,
      ),
    }),

    list: (question) => this.loops.list(question),

    collect: (question) => this.loops.collect(question),

    collected: (question) => this.loops.collected(question),

    undo: (question) => takeUndo(this.env, this.run.id, this.values, question),

    emit: async ({ statement: { name, payload: template }, scope }) => {
      const payload =
        template && (await this.render(scope, (renderer) => renderJson(renderer, template))).json;
      const { position } = await emitEvent(this.env, this.run, { name, payload });
      this.hasEmitted = true;
      return { position };
    },

    store: async ({ statement, scope, site }) => {
      const change = await this.render(scope, (renderer) => renderItemChange(renderer, statement));
      const value = await storeItem(this.env, change);
      const binding = statement.as && (await this.values.bind(valueName(site), encodeValue(value)));
      return { key: change.key, binding: binding || undefined };
    },

    ask: async (question) => {
      const title = await this.render(question.scope, (renderer) => renderer.text(question.statement.title));
      return askPerson(this.env, this.run, question, title);
    },

    retryAfter: async ({ position }) => ({ milliseconds: retryAfterOf(await this.values.entry(position)) }),

    awaitChild: (question) => awaitChild(this.env.ledger, question),

    retryPoint: () => takeRetryPoint(this.env.ledger, this.run.id),

    output: async ({ template, scope }) => {
      this.output = (await this.render(scope, (renderer) => renderJson(renderer, template))).json;
      await this.values.put(OUTPUT, this.output);
      return {};
    },

    test: async ({ pattern, scope }) => {
      const entry = await this.values.entry(scope.event ?? 0);
      if (!entry) throw new RenderError('Its event is no longer kept.');
      const candidate = { kind: this.flow.kind, pattern, inherited: scope.context };
      const verdict = await this.render(scope, (renderer) => testPattern(renderer, entry, candidate));
      if (verdict.fits) return { context: limited(verdict.context, this.env.limits.maxContextBytes) };
      if (verdict.error !== undefined) throw new RenderError(verdict.error);
      return {};
    },

    send: async (question) => {
      const prepared = await this.prepared(question, (renderer) =>
        prepareCommand(renderer, question.command),
      );
      return sendCommand(this.env, this.run, question, prepared);
    },

    resend: (question) => resendCommand(this.env, this.run, question),

    timeOut: (question) => timeOutCommand(this.env, question),

    chain: async (question) => {
      const prepared = await this.prepared(question, (renderer) => prepareChain(renderer, question.chain));
      const { childId, launch } = await addChild(this.env, this.run, question, prepared);
      if (launch) this.children.push(launch);
      return { childId };
    },

    listen: (question) => this.waits.listen(question),

    search: (question) => this.waits.search(question),

    lap: async ({ position }) => {
      const { env, run } = this;
      const entry = await this.values.entry(position);
      const { notBefore, warning, refusal } = entry ? await countLap(env, entry, run.flow) : {};
      if (refusal !== undefined) throw new RenderError(refusal);
      if (warning !== undefined) {
        env.ledger.runs.record(run.id, { type: 'warning', time: env.now(), message: warning });
      }
      return { pauseUntil: notBefore };
    },
  };

  private render<Result>(scope: Scope, work: (renderer: Renderer) => Result): Promise<Result> {
    return rendering(this.env, this.values.variables(scope), work);
  }

  /** A trigger step was rendered when its event was accepted. Anything else is rendered now. */
  private async prepared<Prepared>(
    { prepared, scope }: { prepared?: number; scope: Scope },
    prepare: (renderer: Renderer) => Prepared,
  ): Promise<Prepared> {
    const { runs } = this.env.ledger;
    const json =
      prepared === undefined ? undefined : await runs.takeValue(this.run.id, preparedName(prepared));
    return json === undefined ? this.render(scope, prepare) : (JSON.parse(json) as Prepared);
  }
}

function renderItemChange(renderer: Renderer, statement: StoreStatement): ItemChange {
  const [value, add] = [statement.value, statement.add].map((template) =>
    template === undefined ? undefined : parseStored(renderJson(renderer, template).json),
  );
  const ttlMs = statement.ttl === undefined ? undefined : renderer.duration(statement.ttl);
  return { key: renderer.text(statement.key), value, add, delete: statement.delete, ttlMs };
}
