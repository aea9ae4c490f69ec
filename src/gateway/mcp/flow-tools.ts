import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CallToolResult, Tool } from '@modelcontextprotocol/server';
import { Injectable } from '@nestjs/common';
import type { ScriptFlow } from '../../engine/flow';
import { inputsJsonSchema } from '../../language';
import type { RunRecord } from '../../ledger/records';
import { Refusal } from '../../service';
import { Store } from '../../store';
import { stringifyJson } from '../../template';
import { JsonText, timeResponse, toJson } from '../http';
import { type Call, ToolCalls } from './tool-calls';

/** Well under the minute after which clients give up. */
const HOLD_MS = 10_000;
const LONGEST_PAUSE_MS = 250;

const RUN_STATUS = {
  name: 'run_status',
  description:
    'Follows a run that another tool started. It waits a few seconds for the run to end, and gives its result ' +
    'and output, or else what it still waits for.',
  inputSchema: {
    type: 'object',
    properties: { runId: { type: 'string', description: 'The runId that the other tool gave' } },
    required: ['runId'],
  },
  annotations: { readOnlyHint: true },
} satisfies Tool;

/** The flows that have `tool: true`, and `run_status`, as MCP tools. */
@Injectable()
export class FlowTools {
  constructor(
    private readonly store: Store,
    private readonly calls: ToolCalls,
  ) {}

  async list(): Promise<Tool[]> {
    const tools = (await this.flows()).map(({ name, description, inputs }) => ({
      name: toolNameOf(name),
      title: name,
      description,
      inputSchema: JSON.parse(
        inputs ? stringifyJson(inputsJsonSchema(inputs)) : '{"type": "object"}',
      ) as Tool['inputSchema'],
    }));
    return [...tools.sort((a, b) => (a.name < b.name ? -1 : 1)), RUN_STATUS];
  }

  /** Undefined if there is no such tool. A refusal is a result, so that the model can read it and do better. */
  async call(name: string, call: Call): Promise<CallToolResult | undefined> {
    if (name === RUN_STATUS.name) return this.status(call);
    const flow = (await this.flows()).find((each) => toolNameOf(each.name) === name);
    if (!flow) return undefined;
    try {
      return await this.calls.once(flow.name, call, (runId) => this.follow(runId, call.signal));
    } catch (error) {
      if (error instanceof Refusal) return failure(error.message);
      throw error;
    }
  }

  private async flows(): Promise<ScriptFlow[]> {
    return (await this.store.flows.list()).flatMap(({ flow }) => ('tool' in flow && flow.tool ? flow : []));
  }

  /** Shows only the runs of tools: an agent is not meant to read the others. */
  private async status({ input, signal }: Call): Promise<CallToolResult> {
    const { runId } = JSON.parse(input) as { runId?: unknown };
    if (typeof runId !== 'string') return failure('Give the runId that the other tool gave, as text.');
    const run = await this.store.runs.get(runId);
    const flow = run && (await this.store.flows.getVersion(run.versionId))?.flow;
    return flow && 'tool' in flow ? this.follow(runId, signal) : unknownRun(runId);
  }

  private async follow(runId: string, signal: AbortSignal): Promise<CallToolResult> {
    const deadline = performance.now() + HOLD_MS;
    for (let pause = 10; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      const run = await this.store.runs.get(runId);
      if (!run) return unknownRun(runId);
      if (run.outcome || signal.aborted || performance.now() >= deadline) {
        return resultOf(run, await this.store.runs.getValue(runId, 'output'));
      }
      await sleep(pause);
    }
  }
}

/** Model vendors take fewer characters in a tool's name than MCP does, and a flow's name may hold any. */
function toolNameOf(flow: string): string {
  if (/^[\w-]{1,64}$/.test(flow) && flow !== RUN_STATUS.name) return flow;
  const mark = createHash('sha256').update(flow).digest('hex').slice(0, 8);
  return `${flow.replace(/[^\w-]+/g, '_').slice(0, 55)}_${mark}`;
}

/** It has no links, so the model never sees the address at which a person answers a question. */
function resultOf({ id, status, outcome, waitingFor }: RunRecord, output?: string): CallToolResult {
  const waits = waitingFor.map(({ description, until }) => ({
    description,
    until: until === undefined ? undefined : timeResponse(until),
  }));
  const text = toJson({
    runId: id,
    status,
    ...(outcome
      ? { result: outcome.result, error: outcome.error, output: output && new JsonText(output) }
      : { waitingFor: waits, next: `The run goes on. Call ${RUN_STATUS.name} with its runId to follow it.` }),
  });
  return {
    content: [{ type: 'text', text }],
    structuredContent: JSON.parse(text) as Record<string, unknown>,
    isError: outcome !== undefined && status !== 'completed',
  };
}

function unknownRun(runId: string): CallToolResult {
  return failure(`No tool has a run ${JSON.stringify(runId)}. It may have been deleted since it ended.`);
}

function failure(text: string): CallToolResult {
  return { content: [{ type: 'text', text }], isError: true };
}
