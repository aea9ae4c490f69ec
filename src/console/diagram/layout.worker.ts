// A flow with many jumps takes seconds to lay out, so it is done off the page's thread.
import { Graph, layout } from '@dagrejs/dagre';
import type { Box, Layout, Point, Sizes } from './layout';

const MARGIN = 22;

addEventListener('message', ({ data: sizes }: MessageEvent<Sizes>) => {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ nodesep: 28, edgesep: 18, ranksep: 30 });
  // The library writes its results into the objects that it is given.
  const nodes = sizes.nodes.map(({ id, ...size }) => {
    const box: Box = { ...size, x: 0, y: 0 };
    graph.setNode(id, box);
    return box;
  });
  const edges = sizes.edges.map(({ from, to, ...size }, index) => {
    const edge = { ...size, labelpos: 'c' as const, x: 0, y: 0, points: [] as Point[] };
    graph.setEdge(from, to, edge, String(index));
    return edge;
  });
  layout(graph);
  // Its own bounds leave out the bends of edges, such as a jump's way back.
  const bends = edges.flatMap(({ points }) => points);
  const boxes = [...nodes, ...edges.filter(({ width }) => width > 0)];
  const extents = [...boxes, ...bends.map((bend) => ({ ...bend, width: 0, height: 0 }))];
  const furthest = (reach: (box: Box) => number): number =>
    extents.reduce((most, box) => Math.max(most, reach(box)), -Infinity) + MARGIN;
  const left = -furthest(({ x, width }) => width / 2 - x);
  const right = furthest(({ x, width }) => x + width / 2);
  const top = -furthest(({ y, height }) => height / 2 - y);
  const bottom = furthest(({ y, height }) => y + height / 2);
  for (const point of [...nodes, ...edges, ...bends]) {
    // It puts the branch that was written first on the right.
    point.x = right - point.x;
    point.y -= top;
  }
  postMessage({ width: right - left, height: bottom - top, nodes, edges } satisfies Layout);
});
