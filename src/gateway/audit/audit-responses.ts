import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import type { RunRecord } from '../../ledger/records';
import { contextOf } from '../../rules/turns/action-context';
import { RunService } from '../../service';
import { type AuditedAction, Store } from '../../store';
import { type JsonValue, parseJson } from '../../template';
import { flyteEventResponse, flyteEventSchema } from '../events-log/event-responses';
import {
  type ResponseBody,
  JsonText,
  labelsResponse,
  type Links,
  linksSchema,
  path,
  timeResponse,
  timeSchema,
  toJson,
} from '../http';
import { contextResponse } from '../runs/context-response';

const texts = z.record(z.string(), z.string());
const stateSchema = z.object({
  value: z.enum(['NEW', 'PENDING', 'SUCCESS', 'FATAL', 'WITHDRAWN']),
  time: timeSchema,
});

const actionSchema = z.object({
  id: z.string(),
  name: z.string(),
  packName: z.string(),
  packLabels: texts.optional(),
  input: z.unknown().optional(),
  state: stateSchema,
  states: z.array(stateSchema),
  correlationId: z.string(),
  flowName: z.string(),
  flowUUID: z.string(),
  stepId: z.string(),
  context: z.record(z.string(), z.unknown()).optional(),
  trigger: flyteEventSchema,
  result: flyteEventSchema.describe('Its name is empty until there is one'),
});

export const auditedRunSchema = z.object({
  name: z.string().describe("The flow's name"),
  uuid: z.string().describe("The flow's version"),
  correlationId: z.string().describe("The run's id"),
  steps: z.array(z.looseObject({ id: z.string() })).describe('Empty for a script flow'),
  actions: z.record(z.string(), actionSchema).describe("Each step's last action, by the step's id"),
  links: linksSchema,
});

const GO_ZERO_TIME = '0001-01-01T00:00:00Z';
/** Flyte writes Go's zero value where there is no event. */
const NO_EVENT = { event: '', pack: { id: '', name: '' }, createdAt: GO_ZERO_TIME, receivedAt: GO_ZERO_TIME };

/** A list takes no further run once it has this many characters, since each may hold several large payloads. */
const LONGEST_LIST = 32 * 1024 * 1024;

function actionResponse(
  { action, trigger, result }: AuditedAction,
  run: RunRecord,
  context: Map<string, JsonValue>,
): ResponseBody {
  const states = action.states.map(({ value, time }) => ({ value, time: timeResponse(time) }));
  return {
    id: action.id,
    name: action.name,
    packName: action.packName,
    packLabels: labelsResponse(action.packLabels),
    input: action.input === 'null' ? undefined : new JsonText(action.input),
    state: states.at(-1),
    states,
    correlationId: run.id,
    flowName: run.flow,
    flowUUID: run.versionId,
    stepId: action.stepId,
    context: context.size > 0 ? context : undefined,
    trigger: trigger ? flyteEventResponse(trigger) : NO_EVENT,
    result: result ? flyteEventResponse(result) : NO_EVENT,
  };
}

/** Runs in the shape that Flyte's audit gives them. */
@Injectable()
export class AuditResponses {
  constructor(
    private readonly store: Store,
    private readonly service: RunService,
  ) {}

  async one(run: RunRecord, links: Links): Promise<ResponseBody> {
    return this.runResponse(run, await this.stepsOf(run.versionId), links);
  }

  /** Gives as many of the runs as fit in one answer, and how many ids that used. */
  async many(ids: string[], links: Links): Promise<{ flows: ResponseBody[]; used: number }> {
    const stepsByVersion = new Map<string, ResponseBody[]>();
    const flows: ResponseBody[] = [];
    let length = 0;
    for (const [index, id] of ids.entries()) {
      if (length > LONGEST_LIST) return { flows, used: index };
      const run = await this.store.runs.get(id);
      if (!run) continue;
      const steps = stepsByVersion.get(run.versionId) ?? (await this.stepsOf(run.versionId));
      stepsByVersion.set(run.versionId, steps);
      const text = toJson(await this.runResponse(run, steps, links));
      flows.push(new JsonText(text));
      length += text.length;
    }
    return { flows, used: ids.length };
  }

  private async runResponse(run: RunRecord, steps: ResponseBody[], links: Links): Promise<ResponseBody> {
    const actions = new Map<string, ResponseBody>();
    for (const audited of await this.store.audit.actionsOf(run.id)) {
      const stored = await contextOf(audited.action, (name) => this.store.runs.getValue(run.id, name));
      actions.set(
        audited.action.stepId,
        actionResponse(audited, run, await contextResponse(this.service, run, stored)),
      );
    }
    return {
      name: run.flow,
      uuid: run.versionId,
      correlationId: run.id,
      steps,
      actions,
      links: [links.to(path`/v1/audit/flows/${run.id}`, 'self')],
    };
  }

  /** As the flow's own route shows them, but each with the id that its action is filed under. */
  private async stepsOf(versionId: string): Promise<ResponseBody[]> {
    const version = await this.store.flows.getVersion(versionId);
    if (version?.flow.kind !== 'steps') return [];
    const document = parseJson(version.document) as Map<string, JsonValue>;
    const shown = document.get('steps') as Map<string, JsonValue>[];
    return version.flow.steps.map(({ id }, index) => new Map([['id', id], ...(shown[index] ?? [])]));
  }
}
