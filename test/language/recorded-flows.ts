import { readFileSync } from 'node:fs';
import { join } from 'node:path';

interface Exchange {
  note: string;
  request: { method: string; path: string; body: unknown };
  response: { status: number; body: unknown };
  ours?: string;
}

const recorded = (name: string) => readFileSync(join(__dirname, '../recorded', name), 'utf8');

export const exchanges = JSON.parse(recorded('flyte-http.json')) as Exchange[];

export const uploads = exchanges
  .filter(({ request }) => request.method === 'POST' && request.path === '/v1/flows')
  .map(({ note, request: { body }, response, ours }) => ({
    note,
    source: typeof body === 'string' ? body : JSON.stringify(body),
    isAccepted: (ours ? parseInt(ours) : response.status) === 201,
  }));

export const scenarioFlows = recorded('step-scenarios.jsonl')
  .trim()
  .split('\n')
  .flatMap((line) => {
    const { id, flows } = JSON.parse(line) as { id: string; flows: string[] };
    return flows.map((source) => ({ note: id, source, isAccepted: true }));
  });
