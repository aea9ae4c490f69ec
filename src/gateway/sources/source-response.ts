import { z } from 'zod';
import type { FlowSource } from '../../api/responses';
import type { Flow } from '../../engine/flow';
import { inputsJsonSchema } from '../../language';
import { flowGraph } from '../../language/diagram/graph';
import { readsItsEvent } from '../../rules/control';
import type { StoredFlow } from '../../store';
import { stringifyJson } from '../../template';
import { flowStateFields } from '../flows/flow-states';
import { JsonText, timeResponse, timeSchema, type Written } from '../http';

export const graphSchema = z.object({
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

export const sourceSchema = z.object({
  name: z.string(),
  kind: z.enum(['steps', 'script']),
  version: z.string().describe("Changes with every upload. It is the audit's `uuid`"),
  createdAt: timeSchema,
  author: z.string().optional(),
  edition: z.literal(2).optional(),
  ...flowStateFields,
  inputs: z.looseObject({}).optional().describe('The JSON Schema of the input, if the flow declares it'),
  triggers: z
    .array(z.object({ packName: z.string(), name: z.string() }))
    .describe('The events that start it'),
  needsEvent: z.literal(true).optional().describe('A start by hand needs an `event` to stand in'),
  source: z.string().describe('The text that was uploaded, comments included'),
  graph: graphSchema,
});

function triggersOf(flow: Flow): FlowSource['triggers'] {
  const patterns =
    flow.kind === 'script' ? flow.triggers : flow.steps.flatMap((step) => (step.dependsOn ? [] : step.event));
  return patterns.map(({ packName, name }) => ({ packName, name }));
}

export function sourceResponse({ id, flow, source, createdAt, author }: StoredFlow): Written<FlowSource> {
  const { edition, inputs } = flow.kind === 'script' ? flow : {};
  return {
    name: flow.name,
    kind: flow.kind,
    edition,
    version: id,
    createdAt: timeResponse(createdAt),
    author,
    inputs: inputs && new JsonText(stringifyJson(inputsJsonSchema(inputs))),
    triggers: triggersOf(flow),
    needsEvent: readsItsEvent(flow) || undefined,
    source,
    graph: flowGraph(flow),
  };
}
