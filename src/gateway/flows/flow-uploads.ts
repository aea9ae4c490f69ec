import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Uploaded } from '../../api/responses';
import { type Catalog, readFlow, type ReadFlowResult, SourceError } from '../../language';
import { RunService } from '../../service';
import { type Settings, yamlLimits } from '../../settings';
import { Store } from '../../store';
import { stringifyJson } from '../../template';
import { callerOf } from '../access/caller';
import { ActivityLog } from '../activity/activity-log';
import { checkLinkable, diagnosticsSchema, linksOf, linksSchema, path, Problem, unlessEmpty } from '../http';
import { SETTINGS } from '../parts.module';

export const uploadedSchema = z.object({
  name: z.string(),
  warnings: diagnosticsSchema,
  hints: diagnosticsSchema.optional().describe('What may be right as it is'),
  links: linksSchema,
});

interface UploadOptions {
  dryRun?: boolean;
  restoredFrom?: string;
}

@Injectable()
export class FlowUploads {
  constructor(
    private readonly service: RunService,
    private readonly store: Store,
    private readonly activity: ActivityLog,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Stores nothing unless the flow can work. */
  async upload(
    request: FastifyRequest,
    text: string,
    { dryRun, restoredFrom }: UploadOptions,
  ): Promise<Uploaded> {
    const { flow, document, source, diagnostics } = await this.read(text);
    const ofLevel = (level: string): typeof diagnostics =>
      diagnostics.filter(({ severity }) => severity === level);
    if (!flow || document === undefined)
      throw Problem.invalid(new SourceError(ofLevel('error')).message, diagnostics);
    const { name } = flow;
    checkLinkable(name, "The flow's name");

    if (!dryRun) {
      const author = callerOf(request)?.name;
      await this.service.putFlow({ flow, document: stringifyJson(document), source, author, restoredFrom });
      const deed =
        restoredFrom === undefined
          ? { action: 'flow.upload', message: `Uploaded the flow ${JSON.stringify(name)}` }
          : {
              action: 'flow.restore',
              message: `Restored the flow ${JSON.stringify(name)} to version ${restoredFrom}`,
            };
      await this.activity.record(request, { ...deed, target: name, flow: name });
    }
    const links = [linksOf(request).to(path`/v1/flows/${name}`, 'self')];
    return { name, warnings: ofLevel('warning'), hints: unlessEmpty(ofLevel('hint')), links };
  }

  /** The other flows are loaded only for a flow that names one, or uploading many would take quadratic time. */
  private async read(text: string): Promise<ReadFlowResult> {
    const registered = await this.store.packs.list();
    const packs: Omit<Catalog, 'flow'> = {
      packs: (name) => registered.filter((pack) => pack.name === name),
      packNames: () => registered.map(({ name }) => name),
    };
    const limits = yamlLimits(this.settings);
    const named = new Set<string>();
    const alone = readFlow(text, { limits, catalog: { ...packs, flow: (name) => void named.add(name) } });
    if (named.size === 0) return alone;

    const flows = new Map((await this.store.flows.list()).map(({ flow }) => [flow.name, flow]));
    return readFlow(text, { limits, catalog: { ...packs, flow: (name) => flows.get(name) } });
  }
}
