import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { DatastoreItem } from '../../ledger/records';
import { decodeText } from '../../language';
import { splitMultipart } from '../../packs/multipart';
import { itemValue } from '../../rules';
import { RenderError } from '../../rules/rendering/render-error';
import { checkLinkable, parameterOf, Problem, readBytes, readQuery } from '../http';

const DEFAULT_TYPE = 'text/plain; charset=us-ascii';
/** The type is sent back as a header. */
const SENDABLE_TYPE = /^[\t -~]{1,1024}$/;

export const itemQuery = z.object({
  description: z.string().optional().describe('For a plain body, which has no field for it'),
});

type Upload = Pick<DatastoreItem, 'value'> & Partial<DatastoreItem>;

export async function readItem(key: string, request: FastifyRequest): Promise<DatastoreItem> {
  checkLinkable(key, "The item's key");
  const body = await readBytes(request, 'datastore');
  const type = request.headers['content-type'] ?? '';
  const upload: Upload = /^multipart\/form-data\b/i.test(type)
    ? readForm(body, type)
    : { value: body, contentType: type };

  const { value, description = readQuery(request, itemQuery).description ?? '' } = upload;
  const contentType = upload.contentType || DEFAULT_TYPE;
  if (value.length === 0) throw Problem.invalid('The value is empty. To remove an item, use DELETE.');
  if (!SENDABLE_TYPE.test(contentType)) {
    throw Problem.invalid("The value's Content-Type is not a media type. Give one like application/json.");
  }
  return { key, description, contentType, value };
}

/** Why no template could read an item that claims to be JSON or text. */
export function whyUnreadable(item: DatastoreItem): string | undefined {
  if (!/^(text\/|application\/json)/i.test(item.contentType)) return undefined;
  try {
    itemValue(item);
    return undefined;
  } catch (error) {
    if (error instanceof RenderError) return error.message;
    throw error;
  }
}

function readForm(body: Buffer, type: string): Upload {
  const parts = splitMultipart(body, type, malformed);
  const value = parts.find(({ name, isFile }) => name === 'value' && isFile);
  if (!value) {
    throw Problem.invalid('The form has no file named "value". Send one as curl -F value=@FILE does.');
  }
  const description = parts.find(({ name }) => name === 'description');
  return {
    value: value.content,
    contentType: value.contentType,
    description:
      description && decodeText(description.content, parameterOf(description.contentType, 'charset')),
  };
}

function malformed(cause: string): Problem {
  return Problem.invalid(`The multipart body cannot be read: ${cause}. Send it as curl -F value=@FILE does.`);
}
