import type { Step, StepFlow } from '../engine/flow';
import { readChain, readCommand } from './calls';
import { quote, suggest } from './diagnostics';
import { EVENT, STEP, STEP_FLOW } from './flow-keys';
import { readHeading } from './flow-heading';
import { nonEmpty, RUN_VARIABLES, type FlowReader } from './flow-reader';
import type { Field } from './yaml/field';
import { readKeys } from './yaml/keys';

export function readStepFlow(reader: FlowReader, root: Field): StepFlow {
  const fields = readKeys(root, STEP_FLOW);
  const heading = readHeading(reader, fields);
  const steps = (fields.steps?.items() ?? []).flatMap((item) =>
    root.reading.report.isFull('error') ? [] : [readStep(reader, item)],
  );
  const named = indexById(reader, steps);
  checkDependencies(reader, steps, named);
  for (const [index, step] of steps.entries()) if (step.anonymous) step.id = freeId(index + 1, named);
  reader.templates.warn(RUN_VARIABLES, undefined);
  return reader.part(fields, { kind: 'steps', ...heading, steps });
}

function readStep(reader: FlowReader, item: Field): Step {
  const fields = readKeys(item, STEP);
  const event = readKeys(fields.event, EVENT);
  const id = reader.optionalName(fields.id);
  if (fields.command && fields.chain) {
    fields.chain.report('error', 'A step has "command" or "chain", not both.', 'Make it two steps.', 'key');
  } else if (!fields.command && !fields.chain && item.node.kind === 'map') {
    item.error(
      '"command" is missing from a step.',
      'Add "command: { packName, name }", or "chain: { flow }".',
    );
  }
  return reader.part<Step>(fields, {
    id: id ?? '',
    anonymous: id === undefined ? true : undefined,
    dependsOn: nonEmpty(fields.dependsOn?.items().map((dependency) => reader.name(dependency))),
    event: reader.part(event, {
      packName: reader.name(event.packName),
      name: reader.name(event.name),
      packLabels: reader.templateMap(event.packLabels),
      context: reader.context(fields.context),
      where: reader.condition(fields.criteria),
    }),
    ...(fields.chain
      ? { chain: readChain(reader, fields.chain) }
      : { command: readCommand(reader, fields.command) }),
  });
}

function indexById(reader: FlowReader, steps: Step[]): Map<string, Step> {
  const named = new Map<string, Step>();
  for (const step of steps.filter(({ anonymous }) => !anonymous)) {
    const earlier = named.get(step.id);
    if (!earlier) named.set(step.id, step);
    else {
      const message = `The id ${quote(step.id)} is already used on line ${reader.origin(earlier, 'id')?.line}.`;
      reader.origin(step, 'id')?.error(message, 'Give each step an id of its own.');
    }
  }
  return named;
}

function freeId(position: number, named: Map<string, Step>): string {
  let id = `step-${position}`;
  for (let suffix = 2; named.has(id); suffix += 1) id = `step-${position}-${suffix}`;
  return id;
}

function checkDependencies(reader: FlowReader, steps: Step[], named: Map<string, Step>): void {
  const followers = new Map<string, Step[]>(Array.from(named.keys(), (id) => [id, []]));
  const reachable = new Set(steps.filter((step) => !step.dependsOn));
  for (const step of steps) {
    for (const [index, id] of (step.dependsOn ?? []).entries()) {
      if (followers.get(id)?.push(step)) continue;
      // One complaint is enough: the step and its followers are not also called unreachable.
      reachable.add(step);
      if (id === '') continue;
      const fix = (): string =>
        suggest(id, named.keys(), 'The ids are') ?? 'Give that id to the step that is meant.';
      const items = reader.origin(step, 'dependsOn')?.items();
      items?.[index]?.error(`No step has the id ${quote(id)}.`, fix);
    }
  }
  for (const step of reachable) {
    for (const follower of followers.get(step.id) ?? []) reachable.add(follower);
    followers.delete(step.id);
  }
  for (const step of steps.filter((candidate) => !reachable.has(candidate))) {
    const fix = 'Make it depend on a step that can fire, or remove "dependsOn" to make it a trigger.';
    reader.origin(step, 'dependsOn')?.warn('This step can never fire: no trigger step leads to it.', fix);
  }
}
