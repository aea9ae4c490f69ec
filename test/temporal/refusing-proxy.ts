import { once } from 'node:events';
import { connect, createServer, type Http2Session, type IncomingHttpHeaders } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { atEndOfFile } from '../support/cleanup';

/** Given a call's method and its request, gives the gRPC status to refuse it with, if any. */
type Rule = (method: string, request: Buffer) => number | undefined;

/** It follows a byte that says whether it is compressed, and its length. */
const messageIn = (frame: Buffer) => (frame[0] === 1 ? gunzipSync(frame.subarray(5)) : frame.subarray(5));

/** Stands before a real Temporal, and refuses the calls that its `rule` picks. */
export async function refusingProxy(address: string) {
  const upstream = connect(`http://${address}`).on('error', () => undefined);
  const sessions = new Set<Http2Session>([upstream]);
  const server = createServer().on('session', (session) => sessions.add(session));
  server.on('stream', (stream, headers) => {
    stream.on('error', () => undefined);
    const refuse = (status: number) =>
      stream.respond(
        { 'content-type': 'application/grpc', 'grpc-status': status, 'grpc-message': 'Refused by the test' },
        { endStream: true },
      );
    const forward = (request: Buffer) => {
      const call = upstream.request(headers).on('error', () => stream.destroy());
      let trailers: IncomingHttpHeaders = {};
      call.on('trailers', (sent: IncomingHttpHeaders) => (trailers = sent));
      call.on('response', (head) => {
        if (stream.destroyed) return;
        const isWhole = 'grpc-status' in head;
        stream.respond(head, { endStream: isWhole, waitForTrailers: !isWhole });
        if (!isWhole) call.pipe(stream);
      });
      stream.on('wantTrailers', () => stream.sendTrailers(trailers)).on('close', () => call.close());
      call.end(request);
    };
    buffer(stream.iterator({ destroyOnReturn: false }))
      .then((request) => {
        const status = proxy.rule(headers[':path']!.split('/').at(-1)!, messageIn(request));
        if (status === undefined) forward(request);
        else refuse(status);
      })
      .catch(() => stream.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEndOfFile(() => {
    server.close();
    for (const session of sessions) session.destroy();
  });
  const proxy = {
    address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    rule: (() => undefined) as Rule,
  };
  return proxy;
}
