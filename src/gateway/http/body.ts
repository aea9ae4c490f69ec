import type { FastifyInstance, FastifyRequest } from 'fastify';
import { decodeText, readYamlValue, SourceError } from '../../language';
import { nameSetting, type Settings, yamlLimits } from '../../settings';
import { JsonSyntaxError, type JsonValue, parseJson } from '../../template';
import { type BodyKind, BodyLimits } from './body-limits';
import { Fields } from './fields';
import { isYamlType, parameterOf } from './media-type';
import { Problem } from './problem';

declare module 'fastify' {
  interface FastifyInstance {
    bodyLimits: BodyLimits;
  }
}

/** Fastify would judge the Content-Type before any route ran, and Flyte's clients send all sorts. */
export function leaveBodiesToRoutes(server: FastifyInstance, settings: Settings): void {
  const limits = new BodyLimits(settings);
  server.decorate('bodyLimits', limits).addHook('onRequest', (_request, reply, done) => {
    limits.watch(reply);
    done();
  });
  for (const method of server.supportedMethods) {
    server.addHttpMethod(method, { hasBody: false, overrideExisting: true });
  }
}

export function readBytes(request: FastifyRequest, kind: BodyKind): Promise<Buffer> {
  const { raw, headers } = request;
  const limits = request.server.bodyLimits;
  const cutOff = (): Problem => Problem.invalid('The connection closed before the whole body had arrived.');

  return new Promise((resolve, reject) => {
    const encoding = headers['content-encoding'];
    if (encoding && /gzip|deflate|compress|br|zstd/i.test(encoding)) {
      throw new Problem(415, 'compressed', 'The body has a Content-Encoding. Send it uncompressed.');
    }
    const announcedTooLarge = limits.tooLarge(kind, Number(headers['content-length'] ?? 0));
    if (announcedTooLarge) throw announcedTooLarge;
    if (raw.destroyed) throw cutOff();

    const chunks: Buffer[] = [];
    let size = 0;
    // The rest of a refused body is read and dropped: a client that is still sending would miss the answer.
    raw.on('data', function collect(chunk: Buffer) {
      size += chunk.length;
      const refusal = limits.tooLarge(kind, size) ?? limits.tooMuch(request, size);
      if (!refusal) return void chunks.push(chunk);
      raw.off('data', collect);
      chunks.length = 0;
      reject(refusal);
    });
    raw.on('end', () => resolve(Buffer.concat(chunks.splice(0))));
    raw.on('error', () => reject(cutOff()));
  });
}

export async function readText(request: FastifyRequest, kind: BodyKind): Promise<string> {
  return decodeText(await readBytes(request, kind), parameterOf(request.headers['content-type'], 'charset'));
}

/** Reads an object: as YAML under a YAML type, and as JSON under any other. An empty body has no fields. */
export async function readBody(request: FastifyRequest, kind: BodyKind): Promise<Fields> {
  const text = await readText(request, kind);
  if (!/\S/.test(text)) return new Fields(null);
  const { settings } = request.server.bodyLimits;
  return new Fields(
    isYamlType(request.headers['content-type'])
      ? readYamlValue(text, '1.1', yamlLimits(settings))
      : readJson(text, settings),
  );
}

function readJson(text: string, { maxJsonDepth, maxJsonCollections }: Settings): JsonValue {
  try {
    return parseJson(text, { maxDepth: maxJsonDepth, maxCollections: maxJsonCollections });
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    const { line, column } = error;
    throw new SourceError([{ severity: 'error', line, column, path: '', ...explainJsonError(error, text) }]);
  }
}

function explainJsonError(
  { message, limit }: JsonSyntaxError,
  text: string,
): { message: string; fix?: string } {
  if (limit) {
    const setting = nameSetting(limit === 'maxDepth' ? 'maxJsonDepth' : 'maxJsonCollections');
    return { message: `The body passes a limit: ${message}.`, fix: `The limit is ${setting}.` };
  }
  const fix = /^\s*[{[]/.test(text) ? undefined : 'Send JSON, or YAML with Content-Type: application/yaml.';
  return { message: `The body is not JSON: ${message}.`, fix };
}
