const SEGMENT = /(?:^|\.)([^.[\]]+)|\.?\[(?:'([^']*)'|"([^"]*)"|(\d+))\]/gy;

/**
 * The keys that a path in `match` names, as in `order.items[0]` or `labels['app.kubernetes.io/name']`. Undefined if
 * it is not written that way.
 */
export function readPath(path: string): string[] | undefined {
  const segments = [...path.matchAll(SEGMENT)];
  if (segments.length === 0 || segments.map(([text]) => text).join('') !== path) return undefined;
  return segments.map(([, plain, single, double, index]) => plain ?? single ?? double ?? index ?? '');
}
