/** Stands for a list's item in a path. */
export const ITEM = '-';

/** Where the cursor is in a YAML document. */
export interface Place {
  /** The keys that lead to the map which holds it. */
  path: string[];
  /** That map's other keys, each with what follows it on its line. */
  siblings: Map<string, string>;
  /** Set if the cursor is in this key's value; else it is in a key. */
  key?: string;
}

interface Line {
  /** The column of its dash, if it begins an item. */
  dash?: number;
  column: number;
  key?: string;
  rest: string;
}

function readLine(text: string): Line {
  const [, spaces = '', dash = '', key, rest = ''] =
    /^( *)(- +)?(?:([\w.-]+):(?: +|$))?(.*)/.exec(text) ?? [];
  return { dash: dash ? spaces.length : undefined, column: spaces.length + dash.length, key, rest };
}

const readLines = (texts: string[]): Line[] => texts.filter((text) => /^\s*[^\s#]/.test(text)).map(readLine);

/** Goes by indentation, since a document that is being typed seldom parses. `before` ends at the cursor. */
export function placeAt(before: string, after: string): Place {
  const earlier = before.split('\n');
  const current = readLine(earlier.pop() ?? '');
  const place: Place = { path: [], siblings: new Map(), key: current.key };

  let { column, dash } = current;
  if (dash !== undefined) place.path.unshift(ITEM);
  for (const line of readLines(earlier).reverse()) {
    // A list may be indented as far as its key is.
    const isParent = dash === undefined ? line.column < column : line.column <= dash;
    const isSibling = dash === undefined && line.column === column;
    if (isSibling && place.path.length === 0 && line.key) place.siblings.set(line.key, line.rest);
    if (isParent && line.key) place.path.unshift(line.key);
    if (!isParent && !isSibling) continue;
    ({ column, dash } = line);
    if (dash !== undefined) place.path.unshift(ITEM);
  }
  for (const line of readLines(after.split('\n').slice(1))) {
    if (line.column < current.column || (line.dash ?? Infinity) < current.column) break;
    if (line.column === current.column && line.key) place.siblings.set(line.key, line.rest);
  }
  return intoBraces(place, current.rest);
}

/** Follows the `{ key: value }` maps that are still open on the cursor's line. */
function intoBraces(outer: Place, text: string): Place {
  const open = [outer];
  for (const [token, key, value] of text.matchAll(/"[^"]*"?|'[^']*'?|[{},]|([\w.-]+): +(?=([^,{}]*))/g)) {
    const place = open.at(-1) ?? outer;
    if (token === '{') {
      open.push({ path: place.key ? [...place.path, place.key] : place.path, siblings: new Map() });
    } else if (place !== outer && token === '}') {
      open.pop();
    } else if (place !== outer && (token === ',' || key !== undefined)) {
      place.key = key;
      if (key !== undefined) place.siblings.set(key, value?.trim() ?? '');
    }
  }
  return open.at(-1) ?? outer;
}
