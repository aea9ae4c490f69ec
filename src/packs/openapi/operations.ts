import { firstServer, listOf, type Node, nodeOf, resolve, stringOf } from './document';

export interface Parameter {
  /** Its key in the input: its name, unless another has that. */
  key: string;
  name: string;
  in: string;
  required: boolean;
  description?: string;
  schema: Node;
  /** How a list or a map is written, in the words of OpenAPI 3. `json` is for one that has `content`. */
  style: string;
  explode: boolean;
  /** Whether a slash in a path's value is meant as one, by GitHub's and Azure's extensions. */
  keepsSlashes: boolean;
}

/** One operation, the same for Swagger 2 and OpenAPI 3. */
export interface Operation {
  name: string;
  summary?: string;
  method: string;
  path: string;
  /** Set if it has its own. */
  server?: string;
  parameters: Parameter[];
  body?: { schema: Node; required: boolean };
  contentType?: string;
  accept?: string;
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch'];
/** OpenAPI has parameters with these names ignored. */
const OWN_HEADERS = /^(accept|content-type|authorization)$/i;
const JSON_TYPE = /^application\/json\b/i;
const STYLE_OF_FORMAT: Record<string, string> = {
  ssv: 'spaceDelimited',
  tsv: 'tabDelimited',
  pipes: 'pipeDelimited',
};

/** `skipped` hears of each path or operation that cannot be called. */
export function readOperations(document: Node, skipped: (what: string) => void): Operation[] {
  const operations = new Map<string, Operation>();
  for (const [path, value] of Object.entries(nodeOf(document.paths))) {
    if (!path.startsWith('/')) continue;
    const item = resolve(value, document);
    if (!item && value !== null) skipped(path);
    for (const method of METHODS.filter((candidate) => item?.[candidate])) {
      const operation = readOperation(document, nodeOf(item), method, path);
      const plainName = `${method.toUpperCase()} ${path}`;
      if (!operation) skipped(plainName);
      else {
        const name = operation.name === '' || operations.has(operation.name) ? plainName : operation.name;
        operations.set(name, { ...operation, name });
      }
    }
  }
  return [...operations.values()];
}

function readOperation(document: Node, item: Node, method: string, path: string): Operation | undefined {
  const node = nodeOf(item[method]);
  const listed = [...listOf(item.parameters), ...listOf(node.parameters)].map((one) =>
    resolve(one, document),
  );
  const requestBody = resolve(node.requestBody ?? {}, document);
  if (!requestBody || !listed.every((one) => one !== undefined)) return undefined;
  // Some documents leave a path's placeholder undeclared. The operation's parameters replace those of its path.
  const implied = Array.from(path.matchAll(/\{([^}]+)\}/g), ([, name]): Node => ({ in: 'path', name }));
  const declared = [
    ...new Map([...implied, ...listed].map((one) => [`${String(one.in)} ${String(one.name)}`, one])).values(),
  ];

  const content = nodeOf(requestBody.content);
  const bodyParameter = declared.find((one) => one.in === 'body');
  const contentType = document.swagger
    ? consumedType(node, document, declared)
    : preferredType(Object.keys(content));
  const schema =
    bodyParameter?.schema ??
    (contentType && !document.swagger ? (nodeOf(content[contentType]).schema ?? {}) : undefined);
  const body =
    schema === undefined
      ? undefined
      : { schema: nodeOf(schema), required: (bodyParameter ?? requestBody).required === true };
  return {
    name: stringOf(node.operationId) ?? '',
    summary: stringOf(node.summary),
    method: method.toUpperCase(),
    path,
    server: firstServer(node.servers) ?? firstServer(item.servers),
    parameters: readParameters(declared, document, body ? ['body'] : []),
    body,
    contentType,
    accept: producedTypes(node, document).find((type) => JSON_TYPE.test(type)),
  };
}

function readParameters(declared: Node[], document: Node, taken: string[]): Parameter[] {
  const keys = new Set(taken);
  return declared.flatMap((node): Parameter[] => {
    const [name, place] = [stringOf(node.name), stringOf(node.in)];
    if (!name || !place || place === 'body' || (place === 'header' && OWN_HEADERS.test(name))) return [];
    const key = keys.has(name) ? `${place}.${name}` : name;
    keys.add(key);
    const [media] = Object.values(nodeOf(node.content));
    const { required, ...inline } = node;
    const format = stringOf(node.collectionFormat) ?? 'csv';
    const usual = place === 'path' || place === 'header' ? 'simple' : 'form';
    const style = media ? 'json' : (stringOf(node.style) ?? STYLE_OF_FORMAT[format] ?? usual);
    return [
      {
        key,
        name,
        in: place,
        required: place === 'path' || required === true,
        description: stringOf(node.description),
        schema: nodeOf(node.schema ?? nodeOf(media).schema ?? inline),
        style,
        explode: document.swagger ? format === 'multi' : (node.explode ?? style === 'form') === true,
        keepsSlashes: node['x-multi-segment'] === true || node['x-ms-skip-url-encoding'] === true,
      },
    ];
  });
}

function preferredType(types: string[]): string | undefined {
  const kinds = [JSON_TYPE, /\+json\b/i, /urlencoded/i, /form-data/i, /./];
  return kinds.flatMap((kind) => types.filter((type) => kind.test(type)))[0];
}

function consumedType(operation: Node, document: Node, declared: Node[]): string | undefined {
  const types = listOf(operation.consumes ?? document.consumes).map(String);
  const fields = declared.filter((one) => one.in === 'formData');
  if (fields.length === 0) return preferredType(types);
  const isMultipart =
    fields.some(({ type }) => type === 'file') ||
    /form-data/i.test(preferredType(types.filter((type) => /form/i.test(type))) ?? '');
  return isMultipart ? 'multipart/form-data' : 'application/x-www-form-urlencoded';
}

function producedTypes(operation: Node, document: Node): string[] {
  if (document.swagger) return listOf(operation.produces ?? document.produces).map(String);
  return Object.entries(nodeOf(operation.responses))
    .filter(([status]) => status.startsWith('2'))
    .flatMap(([, response]) => Object.keys(nodeOf(resolve(response, document)?.content)));
}
