import 'reflect-metadata';
import { maxHeaderSize, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import type { Duplex } from 'node:stream';
import { Server as TlsServer } from 'node:tls';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { fastify, type FastifyInstance } from 'fastify';
import { nestLogger } from '../logging';
import { Access } from './access/access';
import { guardRoutes } from './access/guard';
import { GatewayModule } from './gateway.module';
import { serializeResponses } from './http/response';
import { leaveBodiesToRoutes } from './http/body';
import { ProblemFilter } from './http/problem.filter';
import { PublicUrl } from './http/public-url';
import { inProcessConnector } from './in-process';
import { timeRequests } from './metrics/time-requests';
import { OpenApiDocument } from './openapi/openapi-document';
import type { GatewayParts } from './parts.module';
import { type Certificate, followRenewals, readCertificate } from './tls';

export interface Gateway {
  url: string;
  /** Opens a connection for a pack inside this process. It needs no port, certificate or token. */
  connect: () => Duplex;
  /** Answers held takes, lets requests under way finish, and stops listening. */
  close(): Promise<void>;
}

const EVERY_ADDRESS = ['0.0.0.0', '::'];
const RECEIVE_TIMEOUT_MS = 300_000;
const CLOSE_GRACE_MS = 5000;
const IDLE_SWEEP_MS = 20;

/** Rejects with the socket's own error, such as EADDRINUSE, if it cannot listen. */
export async function startGateway(parts: GatewayParts): Promise<Gateway> {
  const problems = new ProblemFilter(parts.logger);
  const certificate = readCertificate(parts.settings);
  const routes = createServer(parts, problems, certificate);
  const access = await Access.of(parts);
  guardRoutes(routes, access, parts, problems);
  const app = await NestFactory.create<NestFastifyApplication>(
    GatewayModule.of(parts, access),
    new FastifyAdapter(routes),
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Nest declares its options as a class.
    { logger: nestLogger(parts.logger), bodyParser: false, abortOnError: false },
  );
  app.useGlobalFilters(problems);
  app.get(OpenApiDocument).describe(app);
  await app.init();

  const { host, port } = parts.settings;
  await routes.listen({ host, port });
  const server = app.getHttpServer();
  if (certificate && server instanceof TlsServer) {
    followRenewals(server, certificate, parts.settings, parts.logger);
  }
  const urlAt = (name: string): string =>
    `${certificate ? 'https' : 'http'}://${isIPv6(name) ? `[${name}]` : name}:${(server.address() as AddressInfo).port}`;
  parts.service.secrets.linkBase =
    parts.settings.publicUrl ?? urlAt(EVERY_ADDRESS.includes(host) ? hostname() : host);
  return {
    url: urlAt(host),
    connect: inProcessConnector(routes),
    close: () => drain(server, app.close()),
  };
}

function createServer(
  { settings, service }: GatewayParts,
  problems: ProblemFilter,
  certificate: Certificate | undefined,
): FastifyInstance {
  const publicUrl = new PublicUrl(settings.publicUrl);
  const server = fastify({
    rewriteUrl: publicUrl.path ? (request) => publicUrl.strip(request) : undefined,
    https: certificate ?? null,
    requestTimeout: RECEIVE_TIMEOUT_MS,
    return503OnClosing: false,
    routerOptions: { maxParamLength: maxHeaderSize },
    frameworkErrors: (error, _request, reply) => problems.send(error, reply),
  });
  server.decorate('publicUrl', publicUrl).addHook('onRoute', ({ url }) => publicUrl.addRoute(url));
  leaveBodiesToRoutes(server, settings);
  timeRequests(server, service.metrics);
  serializeResponses(server);
  return server;
}

/** Node closes only the connections that are idle at the first moment, and would wait for the others' keep-alive. */
async function drain(server: Server, closed: Promise<void>): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), IDLE_SWEEP_MS);
  const cutOff = setTimeout(() => server.closeAllConnections(), CLOSE_GRACE_MS);
  try {
    await closed;
  } finally {
    clearInterval(sweep);
    clearTimeout(cutOff);
  }
}
