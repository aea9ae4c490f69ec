import { request as httpRequest } from 'node:http';
import { request as httpsRequest, type RequestOptions } from 'node:https';
import { text } from 'node:stream/consumers';
import type { Fetch } from './types';

/** The global `fetch` can be given neither a CA nor a connection, and refuses some ports. */
export function nodeFetch(options: RequestOptions): Fetch {
  return (url, { body, ...init }) =>
    new Promise((resolve, reject) => {
      const request = url.startsWith('https:') ? httpsRequest : httpRequest;
      request(url, { ...options, ...init }, (response) =>
        resolve({ status: response.statusCode ?? 0, text: () => text(response) }),
      )
        .on('error', reject)
        .end(body);
    });
}
