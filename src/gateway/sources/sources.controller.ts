import { Controller, Get, Inject, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { readFlow, SourceError } from '../../language';
import { flowGraph } from '../../language/diagram/graph';
import { RunService } from '../../service';
import { type Settings, yamlLimits } from '../../settings';
import { Store } from '../../store';
import { flowStates } from '../flows/flow-states';
import { type ResponseBody, Problem, readText, Route } from '../http';
import { flowContent } from '../openapi/flow-schemas';
import { SETTINGS } from '../parts.module';
import { RunFinder } from '../search/run-finder';
import { graphSchema, sourceResponse, sourceSchema } from './source-response';

const SHOWN_TIMES = 5;

@Controller('v1')
export class SourcesController {
  constructor(
    private readonly store: Store,
    private readonly service: RunService,
    private readonly finder: RunFinder,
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
    const stateOf = await flowStates(this.service, SHOWN_TIMES);
    return { ...sourceResponse(stored), ...stateOf(stored) };
  }

  @Get('runs/:runId/source')
  @Route({
    id: 'run/getRunSource',
    summary: "Get the text and graph of a run's flow",
    answers: { 200: ['The version that the run began with', sourceSchema], 404: 'No such run' },
  })
  async ofRun(@Param('runId') id: string): Promise<ResponseBody> {
    const stored = await this.store.flows.getVersion((await this.finder.get(id)).versionId);
    if (!stored) throw Problem.unknown('run', id);
    return sourceResponse(stored);
  }

  @Post('flow-graph')
  @Route({
    id: 'flow/getFlowGraph',
    summary: 'Turn a flow into a graph, without storing it',
    body: flowContent,
    answers: { 200: ['The ways that a run can take', graphSchema], 400: 'The flow cannot work' },
  })
  async graph(@Req() request: FastifyRequest): Promise<ResponseBody> {
    const limits = yamlLimits(this.settings);
    const { flow, diagnostics } = readFlow(await readText(request, 'flow'), { limits });
    if (!flow) throw new SourceError(diagnostics.filter(({ severity }) => severity === 'error'));
    return flowGraph(flow);
  }
}
