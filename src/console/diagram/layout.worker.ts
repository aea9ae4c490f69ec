// A flow with many jumps takes seconds to lay out, so it is done off the page's thread.
import { Graph, layout } from '@dagrejs/dagre';
import type { Box, Layout, Point, Sizes } from './layout';

addEventListener('message', ({ data: sizes }: MessageEvent<Sizes>) => {
  const graph = new Graph({ multigraph: true });
  const whole = { nodesep: 28, edgesep: 18, ranksep: 30, marginx: 20, marginy: 22, width: 0, height: 0 };
  graph.setGraph(whole);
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
  // It puts the branch that was written first on the right.
  for (const point of [...nodes, ...edges, ...edges.flatMap(({ points }) => points)]) {
    point.x = whole.width - point.x;
  }
  postMessage({ width: whole.width, height: whole.height, nodes, edges } satisfies Layout);
});
