import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { text } from 'node:stream/consumers';

interface Sent {
  headers?: Record<string, string>;
  body?: string;
  ca?: string;
}

/** Unlike `fetch`, it sends the path as it is spelled, and any Host. `line` is like `GET /v1`. */
export async function send(url: string, line: string, { headers, body, ca }: Sent = {}) {
  const [method, path] = line.split(' ');
  const request = url.startsWith('https:') ? httpsRequest : httpRequest;
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(url, { method, path, headers, ca, agent: false }, resolve).on('error', reject).end(body);
  });
  const answer = await text(response);
  const isProblem = answer !== '' && response.headers['content-type'] === 'application/problem+json';
  const code: string | undefined = isProblem ? JSON.parse(answer).code : undefined;
  return { status: response.statusCode, headers: response.headers, text: answer, code };
}

export const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
