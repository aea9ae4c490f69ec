import { Inject, Injectable } from '@nestjs/common';
import { type Catalog, type Diagnostic, readFlow, type ReadFlowResult, SourceError } from '../../language';
import { RunService } from '../../service';
import { type Settings, yamlLimits } from '../../settings';
import { Store } from '../../store';
import { stringifyJson } from '../../template';
import { checkLinkable, Problem } from '../http';
import { SETTINGS } from '../parts.module';

@Injectable()
export class FlowUploads {
  constructor(
    private readonly service: RunService,
    private readonly store: Store,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Stores nothing unless the flow can work. */
  async upload(
    text: string,
    { dryRun } = { dryRun: false },
  ): Promise<{ name: string; warnings: Diagnostic[] }> {
    const { flow, document, source, diagnostics } = await this.read(text);
    if (!flow || document === undefined) {
      const errors = diagnostics.filter(({ severity }) => severity === 'error');
      throw Problem.invalid(new SourceError(errors).message, diagnostics);
    }
    checkLinkable(flow.name, "The flow's name");
    if (!dryRun) await this.service.putFlow({ flow, document: stringifyJson(document), source });
    return { name: flow.name, warnings: diagnostics };
  }

  /** The other flows are loaded only for a flow that names one, or uploading many would take quadratic time. */
  private async read(text: string): Promise<ReadFlowResult> {
    const registered = await this.store.packs.list();
    const packs: Catalog['packs'] = (name) => registered.filter((pack) => pack.name === name);
    const limits = yamlLimits(this.settings);
    const named = new Set<string>();
    const alone = readFlow(text, { limits, catalog: { packs, flow: (name) => void named.add(name) } });
    if (named.size === 0) return alone;

    const flows = new Map((await this.store.flows.list()).map(({ flow }) => [flow.name, flow]));
    return readFlow(text, { limits, catalog: { packs, flow: (name) => flows.get(name) } });
  }
}
