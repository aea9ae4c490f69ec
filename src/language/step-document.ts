import { formatDuration } from '../engine/duration';
import type { Command, Duration, Entries, Step, StepFlow } from '../engine/flow';
import { JsonNumber, parseJson, type JsonValue } from '../template';

/** A step flow in the shape, key order and spelling in which Flyte's API shows it. */
export function stepDocument({ name, description, title, concurrency, steps }: StepFlow): JsonValue {
  return present({
    name,
    description,
    title,
    concurrency:
      concurrency &&
      present({
        key: concurrency.key || undefined,
        limit: concurrency.limit === undefined ? undefined : new JsonNumber(String(concurrency.limit)),
        mode: concurrency.mode,
      }),
    steps: steps.length > 0 ? steps.map(showStep) : undefined,
  });
}

function showStep({ id, anonymous, dependsOn, event, command, chain }: Step): JsonValue {
  return present({
    id: anonymous ? undefined : id,
    dependsOn,
    event: present({ name: event.name, packName: event.packName, packLabels: showEntries(event.packLabels) }),
    context: showEntries(event.context),
    criteria: event.where,
    command: command && showCommand(command),
    chain: chain && present({ flow: chain.flow, input: chain.input && parseJson(chain.input) }),
  });
}

function showCommand({ name, packName, packLabels, input, timeout, retry }: Command): JsonValue {
  return present({
    name,
    packName,
    packLabels: showEntries(packLabels),
    input: parseJson(input ?? 'null'),
    timeout: showDuration(timeout),
    retry:
      retry &&
      present({ attempts: new JsonNumber(String(retry.attempts)), delay: showDuration(retry.delay) }),
  });
}

function showEntries(entries: Entries | undefined): JsonValue | undefined {
  return entries && new Map(entries);
}

function showDuration(duration: Duration | undefined): string | undefined {
  return typeof duration === 'number' ? formatDuration(duration) : duration;
}

function present(fields: Record<string, JsonValue | undefined>): JsonValue {
  return new Map(
    Object.entries(fields).filter((entry): entry is [string, JsonValue] => entry[1] !== undefined),
  );
}
