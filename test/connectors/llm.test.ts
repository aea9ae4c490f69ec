import type { IncomingHttpHeaders } from 'node:http';
import { json } from 'node:stream/consumers';
import { lastingPort } from '../support/ports';
import { serveAsync, type Served, serveWith, startRun } from './setup';

interface Reply {
  status?: number;
  headers?: Record<string, string>;
  body: unknown;
}

const usage = { prompt_tokens: 9, completion_tokens: 3, total_tokens: 12 };
const says = (content: string | null, finish_reason = 'stop', refusal: string | null = null): Reply => ({
  body: { choices: [{ index: 0, finish_reason, message: { role: 'assistant', content, refusal } }], usage },
});
const schema = {
  type: 'object',
  properties: { team: { enum: ['web', 'data'] }, code: { type: 'string', pattern: '^(a+)+$' } },
  required: ['team'],
};

describe('an llm pack, against a stand-in', () => {
  let served: Served;
  let replies: Reply[] = [];
  let requests: { headers: IncomingHttpHeaders; body: unknown; time: number }[] = [];

  function ask(input: object, ...given: Reply[]) {
    [replies, requests] = [given, []];
    return served.call('Model', 'Ask', { prompt: 'Who?', ...input });
  }

  beforeAll(async () => {
    const { url } = await serveAsync(async (request, response) => {
      if (request.headers.authorization !== 'Bearer sk-right-key') return void response.writeHead(401).end();
      if (request.url !== '/v1/chat/completions') return void response.writeHead(404).end();
      requests.push({ headers: request.headers, body: await json(request), time: performance.now() });
      const reply = replies.shift();
      if (reply) response.writeHead(reply.status ?? 200, reply.headers).end(JSON.stringify(reply.body));
    });
    const usual = { type: 'llm', url: `${url}/v1`, model: 'small', apiKey: { secret: 'KEY' } };
    served = await serveWith(
      {
        Model: { ...usual, headers: { 'X-Team': 'ops' }, options: { temperature: 0, max_tokens: 50 } },
        Hasty: { ...usual, timeout: '1s' },
        WrongKey: { ...usual, apiKey: 'sk-wrong' },
        Away: { ...usual, url: `http://127.0.0.1:${await lastingPort()}` },
      },
      { secrets: { KEY: 'sk-right-key' } },
    );
  });

  test('asks, and gives the text', async () => {
    const { event, payload } = await ask({ system: 'Be brief.' }, says('Ann'));
    expect([event, payload]).toEqual(['Answer', { text: 'Ann', value: null, usage }]);
    const messages = [
      { role: 'system', content: 'Be brief.' },
      { role: 'user', content: 'Who?' },
    ];
    expect(requests).toMatchObject([
      { headers: { 'x-team': 'ops' }, body: { model: 'small', temperature: 0, max_tokens: 50, messages } },
    ]);
  });

  test.each(['{"team": "web"}', '```json\n{"team": "web"}\n```'])('gives the value of %j', async (text) => {
    expect((await ask({ schema }, says(text))).payload).toEqual({ text, value: { team: 'web' }, usage });
    expect(requests[0].body).toMatchObject({
      response_format: { type: 'json_schema', json_schema: { schema } },
    });
  });

  test.each<[string, Reply, RegExp]>([
    ['is cut off', says('{"team": "w', 'length'), /cut off.*max_tokens/],
    ['is not JSON', says('The web team.'), /not JSON/],
    ['does not fit', says('{"team": "sales"}'), /does not fit the schema: value\/team/],
    ['would make a pattern backtrack', says(`{"team": "web", "code": "${'a'.repeat(60)}b"}`), /value\/code/],
    ['is refused', says(null, 'stop', 'I cannot.'), /refused: I cannot\./],
    ['is filtered', says('', 'content_filter'), /content filter/],
    ['is empty', says(''), /no text/],
    ['is no completion', { body: { choices: [] } }, /did not answer with a chat completion/],
    ['is too large', says('x'.repeat(2 << 20)), /maxOutput/],
    [
      'is an error',
      { status: 500, body: { error: { message: 'Overloaded.' } } },
      /answered 500: Overloaded\.$/,
    ],
  ])('fails when the answer %s', async (_case, reply, error) => {
    expect(await ask({ schema }, reply)).toMatchObject({
      event: 'FATAL',
      payload: { error: expect.stringMatching(error) },
    });
  });

  test('spends nothing on a schema that is not valid', async () => {
    expect((await ask({ schema: { type: 'text' } })).payload.error).toMatch(/schema is not valid/);
    expect(requests).toEqual([]);
  });

  test("has a flow's retry wait out a rate limit", async () => {
    const limited = {
      status: 429,
      headers: { 'retry-after': '2' },
      body: { error: { message: 'Slow down' } },
    };
    expect((await ask({}, limited)).payload).toMatchObject({ status: 429, retryAfter: '2s' });

    [replies, requests] = [[limited, says('Ann')], []];
    const command = {
      packName: 'Model',
      name: 'Ask',
      input: { prompt: 'Who?' },
      retry: { attempts: 2, delay: '1ms' },
    };
    await served.api.uploadFlow({ name: 'patient', edition: 2, do: [{ command }] });
    await served.api.runWithStatus(await startRun(served.api, 'patient', {}), 'completed');
    expect(requests[1].time - requests[0].time).toBeGreaterThan(1900);
  });

  test('gives up on an endpoint that does not answer', async () => {
    replies = [];
    expect((await served.call('Hasty', 'Ask', { prompt: 'Who?' })).payload.error).toMatch(
      /timed out after 1s/,
    );
  });

  test('says why it is down', async () => {
    await served.untilDown('WrongKey', /answered 401\. Check apiKey/);
    await served.untilDown('Away', /ECONNREFUSED.*Check url/);
    await served.untilLive('Model');
  });
});
