import type { Entries } from '../../engine/flow';
import type { RunRecord } from '../../ledger/records';
import { contextJson } from '../../rules/rendering/kept-values';
import type { RunService } from '../../service';
import type { JsonValue } from '../../template';

/** The context of a run, or of one of its actions, with the types that its flow's edition gives it. */
export async function contextResponse(
  service: RunService,
  { versionId }: RunRecord,
  context: Entries,
): Promise<Map<string, JsonValue>> {
  const version = context.length > 0 ? await service.transactions.catalog.version(versionId) : undefined;
  return contextJson(context, version?.flow.kind === 'script' ? version.flow.edition : undefined);
}
