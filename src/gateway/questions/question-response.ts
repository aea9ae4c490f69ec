import { z } from 'zod';
import type { Question } from '../../api/operating';
import { inputsJsonSchema } from '../../language';
import type { QuestionRecord } from '../../ledger/questions';
import { stringifyJson } from '../../template';
import { JsonText, type Links, linksSchema, path, timeResponse, timeSchema, type Written } from '../http';

export const questionSchema = z.object({
  id: z.string(),
  flow: z.string(),
  runId: z.string(),
  title: z.string(),
  choices: z.array(z.string()),
  fields: z.looseObject({}).optional().describe("The JSON Schema of the answer's `fields`"),
  createdAt: timeSchema,
  until: timeSchema.optional().describe('From then on no answer counts'),
  links: linksSchema,
});

/** It never has the question's own link, by which a viewer could answer. */
export function questionResponse(question: QuestionRecord, links: Links): Written<Question> {
  const { id, flow, runId, title, choices, fields, askedAt, deadline } = question;
  return {
    id,
    flow,
    runId,
    title,
    choices,
    fields: fields?.length ? new JsonText(stringifyJson(inputsJsonSchema(fields))) : undefined,
    createdAt: timeResponse(askedAt),
    until: timeResponse(deadline),
    links: [links.to(path`/v1/questions/${id}`, 'self'), links.to(path`/v1/runs/${runId}`, 'run')],
  };
}
