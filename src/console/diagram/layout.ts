import type { FlowGraph, GraphNode } from '../../language/diagram/graph-parts';

export interface Point {
  x: number;
  y: number;
}

interface Size {
  width: number;
  height: number;
}

/** Its point is the centre. */
export type Box = Point & Size;

export interface Sizes {
  nodes: (Size & { id: string })[];
  edges: (Size & { from: string; to: string; weight: number })[];
}

/** In the graph's order. An edge's box is that of its label. */
export interface Layout extends Size {
  nodes: Box[];
  edges: (Box & { points: Point[] })[];
}

const FONTS = { label: '550 13px Inter', detail: '11px "JetBrains Mono"', edge: '500 11px Inter' };
/** Their branches stay right below them, wherever those lead. */
const FORKS = ['or', 'and', 'composite', 'not', 'if', 'switch', 'parallel'];
const WIDEST_TEXT = 230;
/** The icon, the gaps and the border. */
const NODE_CHROME = 56;

export async function layOut(graph: FlowGraph, signal: AbortSignal): Promise<Layout> {
  await Promise.allSettled(Object.values(FONTS).map((font) => document.fonts.load(font)));
  signal.throwIfAborted();
  const worker = new Worker(new URL('./layout.worker.ts', import.meta.url), { type: 'module' });
  return new Promise<Layout>((resolve, reject) => {
    const fail = (): void => reject(new Error('The diagram could not be laid out.'));
    signal.addEventListener('abort', fail);
    worker.onerror = fail;
    worker.onmessage = ({ data }: MessageEvent<Layout>) => resolve(data);
    worker.postMessage(sizesOf(graph));
  }).finally(() => worker.terminate());
}

function sizesOf({ nodes, edges }: FlowGraph): Sizes {
  const pen = document.createElement('canvas').getContext('2d');
  const widthOf = (font: string, text = ''): number => {
    if (!pen) return WIDEST_TEXT;
    pen.font = font;
    return Math.min(WIDEST_TEXT, Math.ceil(pen.measureText(text.slice(0, 100)).width * 1.03));
  };
  const sizeOf = ({ label, detail }: GraphNode): Size => ({
    width: NODE_CHROME + Math.max(widthOf(FONTS.label, label), widthOf(FONTS.detail, detail)),
    height: detail ? 50 : 38,
  });
  const forks = new Set(nodes.filter(({ type }) => FORKS.includes(type)).map(({ id }) => id));
  return {
    nodes: nodes.map((node) => ({ id: node.id, ...sizeOf(node) })),
    edges: edges.map(({ from, to, label }) => ({
      from,
      to,
      weight: forks.has(from) ? 4 : 1,
      width: label ? widthOf(FONTS.edge, label) + 14 : 0,
      height: label ? 18 : 0,
    })),
  };
}

/** An SVG path along the points, with its corners rounded off. */
export function curveThrough(points: Point[]): string {
  const pieces = points.map(({ x, y }, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return `${before ? 'L' : 'M'}${x},${y}`;
    const halfwayTo = (other: Point): string => `${(x + other.x) / 2},${(y + other.y) / 2}`;
    return `L${halfwayTo(before)}Q${x},${y} ${halfwayTo(after)}`;
  });
  return pieces.join('');
}
