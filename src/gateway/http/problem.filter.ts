import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, NotFoundException } from '@nestjs/common';
import { errorCodes, type FastifyReply, type FastifyRequest } from 'fastify';
import { SourceError } from '../../language';
import type { Logger } from '../../logging';
import { Refusal } from '../../service';
import { isDatabaseFailure } from '../../store';
import { Problem, RETRY_SOON } from './problem';

function statusOf({ code }: Refusal): number {
  if (code === 'backlog-full') return 503;
  if (code.startsWith('unknown-')) return 404;
  return code === 'not-startable' || code.startsWith('invalid-') ? 400 : 409;
}

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'DELETE'] as const;

/** The one place where errors become answers, as application/problem+json (RFC 9457). */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly logger: Logger) {}

  catch(error: unknown, host: ArgumentsHost): void {
    this.send(error, host.switchToHttp().getResponse<FastifyReply>());
  }

  send(error: unknown, reply: FastifyReply): void {
    const { status, code, message, extras } = this.problemOf(error, reply.request);
    const { headers = {}, diagnostics } = extras;
    const body = { title: STATUS_CODES[status], status, code, detail: message, diagnostics };
    // As bytes, which Fastify sends under exactly this type.
    const bytes = Buffer.from(JSON.stringify(body));
    void reply.status(status).headers(headers).type('application/problem+json').send(bytes);
  }

  private problemOf(error: unknown, request: FastifyRequest): Problem {
    if (error instanceof Problem) return error;
    if (error instanceof Refusal) {
      const status = statusOf(error);
      return new Problem(status, error.code, error.message, status === 503 ? RETRY_SOON : {});
    }
    if (error instanceof SourceError) return Problem.invalid(error.message, error.diagnostics);
    if (error instanceof NotFoundException) return unrouted(request);
    if (error instanceof errorCodes.FST_ERR_BAD_URL) {
      return Problem.invalid('The path is not percent-encoded UTF-8. Write a percent sign as %25.');
    }

    const details = { err: error, method: request.method, route: request.routeOptions.url };
    if (isDatabaseFailure(error)) {
      this.logger.warn(details, 'A request failed, since the database is unavailable');
      return new Problem(
        503,
        'database-unavailable',
        'The database is unavailable. Try again shortly.',
        RETRY_SOON,
      );
    }
    this.logger.error(details, 'A request failed');
    return new Problem(500, 'internal-error', "Catchflow failed. The server's log has the cause.");
  }
}

function unrouted({ server, method, url }: FastifyRequest): Problem {
  const allowed = METHODS.filter((candidate) => {
    const route = server.findRoute({ method: candidate, url }) as { params: object } | null;
    return route !== null && !Object.values(route.params).includes('');
  }).join(', ');
  if (!allowed) return new Problem(404, 'unknown-route', 'There is no such route. /swagger lists them all.');
  return new Problem(405, 'wrong-method', `This route takes ${allowed}, not ${method}.`, {
    headers: { allow: allowed },
  });
}
