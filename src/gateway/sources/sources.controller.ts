import { Controller, Get, Inject, Param, Post, Req } from '@nestjs/common';
import { getSchemaPath } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { FlowSource } from '../../api/responses';
import { readFlow, SourceError } from '../../language';
import { flowGraph } from '../../language/diagram/graph';
import { type Settings, yamlLimits } from '../../settings';
import { Store, type StoredFlow } from '../../store';
import { type ResponseBody, Problem, readText, Route, timeResponse, timeSchema } from '../http';
import { SETTINGS } from '../parts.module';

const graphSchema = z.object({
  nodes: z.array(
    z.object({
      id: z.string(),
      type: z.string().describe("A statement's keyword, or trigger, start, join or end"),
      label: z.string(),
      detail: z.string().optional(),
      node: z.number().optional().describe("The statement's number, as in a run's `waitingFor`"),
      line: z.number().optional(),
      step: z.string().optional(),
    }),
  ),
  edges: z.array(
    z.object({
      from: z.string(),
      to: z.string(),
      label: z.string().optional(),
      exceptional: z
        .literal(true)
        .optional()
        .describe('Taken on a failure, an expiry or an event of a `not`'),
    }),
  ),
});

const sourceSchema = z.object({
  name: z.string(),
  kind: z.enum(['steps', 'script']),
  version: z.string().describe("Changes with every upload. It is the audit's `uuid`"),
  createdAt: timeSchema,
  source: z.string().describe('The text that was uploaded, comments included'),
  graph: graphSchema,
});

function sourceResponse({ id, flow, source, createdAt }: StoredFlow): FlowSource {
  const { name, kind } = flow;
  return { name, kind, version: id, createdAt: timeResponse(createdAt), source, graph: flowGraph(flow) };
}

@Controller('v1')
export class SourcesController {
  constructor(
    private readonly store: Store,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get('flows/:flowName/source')
  @Route({
    id: 'flow/getFlowSource',
    summary: "Get a flow's text and graph",
    answers: { 200: ['The live version', sourceSchema], 404: 'No such flow' },
  })
  async ofFlow(@Param('flowName') name: string): Promise<ResponseBody> {
    const stored = await this.store.flows.get(name);
    if (!stored) throw Problem.unknown('flow', name);
    return sourceResponse(stored);
  }

  @Get('runs/:runId/source')
  @Route({
    id: 'run/getRunSource',
    summary: "Get the text and graph of a run's flow",
    answers: { 200: ['The version that the run began with', sourceSchema], 404: 'No such run' },
  })
  async ofRun(@Param('runId') id: string): Promise<ResponseBody> {
    const run = await this.store.runs.get(id);
    const stored = run && (await this.store.flows.getVersion(run.versionId));
    if (!stored) throw Problem.unknown('run', id);
    return sourceResponse(stored);
  }

  @Post('flow-graph')
  @Route({
    id: 'flow/getFlowGraph',
    summary: 'Turn a flow into a graph, without storing it',
    body: { 'application/x-yaml': { $ref: getSchemaPath('Flow') } },
    answers: { 200: ['The ways that a run can take', graphSchema], 400: 'The flow cannot work' },
  })
  async graph(@Req() request: FastifyRequest): Promise<ResponseBody> {
    const limits = yamlLimits(this.settings);
    const { flow, diagnostics } = readFlow(await readText(request, 'flow'), { limits });
    if (!flow) throw new SourceError(diagnostics.filter(({ severity }) => severity === 'error'));
    return flowGraph(flow);
  }
}
