import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { eventually } from '../support/eventually';
import type { TestServer } from '../support/server';
import { settled } from './settled';

type Headers = Record<string, string>;

interface Exchange {
  note: string;
  request: { method: string; path: string; headers: Headers; body: unknown };
  response: { status: number; headers: Headers; body: unknown };
  /** Our status, and why, where it differs. */
  ours?: string;
}

const FLYTE_URL = 'http://localhost:8080';
const FLYTE_ID = /\b6b28fd4[0-9a-f]{17}\b/g;
const DAY_OF_RECORDING = /^2026-12-21T/;
const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,3})?Z$/;
const YAML_TYPE = 'application/x-yaml; charset=utf-8';

export const exchanges: Exchange[] = JSON.parse(
  readFileSync(join(__dirname, '../recorded/flyte-http.json'), 'utf8'),
);

/** Replays what was recorded on Flyte. Answers may differ in their host, ids and times, and where `ours` says. */
export class Conversation {
  /** Ours by Flyte's, each learnt where it first appears. */
  private readonly ids = new Map<string, string>();

  constructor(private readonly server: TestServer) {}

  async replay({ request, response, ours }: Exchange) {
    const { method, path, headers, body } = request;
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    const bytes = text === '' ? undefined : Buffer.from(text);
    const answer = await this.server.api.request(method, this.translate(path), bytes, headers);
    const status = ours ? parseInt(ours) : response.status;
    expect({ status: answer.status, body: answer.text }).toMatchObject({ status });

    const type = answer.headers.get('content-type');
    if (status >= 400) {
      expect(type).toBe('application/problem+json');
      expect(answer.json).toMatchObject({ status, code: expect.any(String), detail: expect.any(String) });
      if (ours?.includes('with line')) expectLocated(answer.json.diagnostics);
    } else if (status === response.status) {
      const asOurs = (recorded: string) => (ours ? withEscapedName(recorded) : recorded);
      const { Location: location, 'Content-Type': recordedType = null } = response.headers;
      expect(answer.headers.get('location')).toBe(location ? this.translate(asOurs(location)) : null);

      if (method === 'POST' && path === '/v1/flows') {
        expect(answer.json.warnings).toBeInstanceOf(Array);
      } else if (method === 'POST' && path.endsWith('/events')) {
        expect(answer.json).toEqual({ id: expect.any(String) });
      } else {
        expect(type).toBe(expectedType(request, recordedType));
        if (type === YAML_TYPE || typeof response.body !== 'string') {
          const recorded = typeof response.body === 'string' ? parse(response.body) : response.body;
          const actual = answer.json ?? parse(answer.text);
          expect(actual).toEqual(this.expected(recorded, actual, asOurs));
        } else if (response.body !== '(not recorded)') {
          expect(answer.text).toBe(response.body);
        }
      }
    }
    if (status === 202) await settled(this.server);

    // The audit sorts by the millisecond, and no two recorded exchanges shared one.
    const answeredAt = Date.now();
    if (method === 'POST') await eventually(() => Date.now() > answeredAt);
  }

  private expected(recorded: unknown, actual: unknown, asOurs: (text: string) => string): unknown {
    if (typeof recorded === 'string') {
      if (DAY_OF_RECORDING.test(recorded)) return expect.stringMatching(TIME);
      if (typeof actual === 'string') this.learnId(recorded, actual);
      return this.translate(asOurs(recorded));
    }
    if (typeof recorded !== 'object' || recorded === null) return recorded;
    const members = Object.entries(recorded).map(([key, value]) => [
      key,
      this.expected(value, Object(actual)[key], asOurs),
    ]);
    return Array.isArray(recorded) ? members.map(([, value]) => value) : Object.fromEntries(members);
  }

  private learnId(recorded: string, actual: string) {
    const id = recorded.match(FLYTE_ID)?.[0];
    if (!id || this.ids.has(id)) return;
    const [before = '', after = ''] = this.translate(recorded).split(id);
    const ours = decodeURIComponent(actual.slice(before.length, actual.length - after.length));
    expect(['', ...this.ids.values()]).not.toContain(ours);
    this.ids.set(id, ours);
  }

  private translate(text: string) {
    const isUrl = text.includes('/');
    return text.replace(FLYTE_URL, this.server.url).replace(FLYTE_ID, (id) => {
      const ours = this.ids.get(id) ?? id;
      return isUrl ? encodeURIComponent(ours) : ours;
    });
  }
}

function expectedType({ method, path, headers }: Exchange['request'], recorded: string | null) {
  if (method === 'POST' && path === '/v1/packs') return 'application/json; charset=utf-8';
  return headers.Accept === 'application/yaml' ? YAML_TYPE : recorded;
}

function withEscapedName(text: string) {
  return text.replace('/packs/Team A/B', '/packs/Team%20A%2FB');
}

function expectLocated(diagnostics: unknown) {
  expect(diagnostics).toContainEqual(
    expect.objectContaining({
      severity: 'error',
      line: expect.any(Number),
      column: expect.any(Number),
      path: expect.stringMatching(/^steps\[\d\]\./),
      message: expect.any(String),
    }),
  );
}
