import { MIMEType } from 'node:util';

const YAML_TYPE = /^\s*(application|text)\/(x-|vnd\.)?yaml\s*(;|$)/i;
const JSON_TYPE = /^\s*application\/json\s*(;|$)/i;

export function isYamlType(type: string | undefined): boolean {
  return type !== undefined && YAML_TYPE.test(type);
}

export function parameterOf(type: string | undefined, name: string): string | undefined {
  if (!type?.includes(';')) return undefined;
  try {
    return new MIMEType(type).params.get(name) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Only if YAML is asked for by name, and JSON is not named with a higher weight, or first with the same. */
export function prefersYaml(accept: string | undefined): boolean {
  if (accept === undefined || !/yaml/i.test(accept)) return false;
  let best = { weight: 0, yaml: false };
  for (const range of accept.split(',')) {
    const yaml = isYamlType(range);
    const weight = Number(/;\s*q=([\d.]+)/i.exec(range)?.[1] ?? 1);
    if ((yaml || JSON_TYPE.test(range)) && weight > best.weight) best = { weight, yaml };
  }
  return best.yaml;
}

/** Java's default Accept header also begins with text/html, but only browsers go on to XHTML. */
export function isBrowser(accept = ''): boolean {
  return /^\s*text\/html\s*($|,\s*application\/xhtml\+xml)/i.test(accept);
}
