import type { FastifyInstance, FastifyRequest } from 'fastify';
import { decodeText, readYamlValue, SourceError } from '../../language';
import { JsonSyntaxError, type JsonValue, parseJson } from '../../template';
import { Fields } from './fields';
import { isYamlType, parameterOf } from './media-type';
import { Problem } from './problem';

const MB = 1024 * 1024;

/** The most bytes in a request's body. A result and the start of a run count as events. */
const BODY_LIMITS = { event: 8 * MB, datastore: 16 * MB, flow: MB, pack: MB };

export type BodyKind = keyof typeof BODY_LIMITS;

/** Fastify would judge the Content-Type before any route ran, and Flyte's clients send all sorts. */
export function leaveBodiesToRoutes(server: FastifyInstance): void {
  for (const method of server.supportedMethods) {
    server.addHttpMethod(method, { hasBody: false, overrideExisting: true });
  }
}

export function readBytes({ raw, headers }: FastifyRequest, kind: BodyKind): Promise<Buffer> {
  const limit = BODY_LIMITS[kind];
  const tooLarge = (): Problem =>
    new Problem(413, 'too-large', `The body is larger than the ${limit / MB} MB that this route takes.`);
  const cutOff = (): Problem => Problem.invalid('The connection closed before the whole body had arrived.');

  return new Promise((resolve, reject) => {
    const encoding = headers['content-encoding'];
    if (encoding && /gzip|deflate|compress|br|zstd/i.test(encoding)) {
      throw new Problem(415, 'compressed', 'The body has a Content-Encoding. Send it uncompressed.');
    }
    if (Number(headers['content-length']) > limit) throw tooLarge();
    if (raw.destroyed) throw cutOff();

    const chunks: Buffer[] = [];
    let size = 0;
    // The rest of a refused body is read and dropped: a client that is still sending would miss the answer.
    raw.on('data', function collect(chunk: Buffer) {
      size += chunk.length;
      if (size <= limit) return void chunks.push(chunk);
      raw.off('data', collect);
      chunks.length = 0;
      reject(tooLarge());
    });
    raw.on('end', () => resolve(Buffer.concat(chunks)));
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
  return new Fields(
    isYamlType(request.headers['content-type']) ? readYamlValue(text, '1.1') : readJson(text),
  );
}

function readJson(text: string): JsonValue {
  try {
    return parseJson(text);
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    const { line, column } = error;
    const message = `The body is not JSON: ${error.message}.`;
    const fix = /^\s*[{[]/.test(text) ? undefined : 'Send JSON, or YAML with Content-Type: application/yaml.';
    throw new SourceError([{ severity: 'error', line, column, path: '', message, fix }]);
  }
}
