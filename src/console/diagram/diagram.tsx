import './diagram.css';
import { ActionIcon } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Check, Maximize2, Minimize2, Minus, Plus, Scan, Square, X } from 'lucide-react';
import {
  type CSSProperties,
  memo,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useRef,
  useState,
} from 'react';
import type { FlowGraph, GraphNode } from '../../language/diagram/graph-parts';
import { Loaded, Notice } from '../components/states';
import { clip } from '../components/values';
import { type Box, curveThrough, type Layout, layOut } from './layout';
import { LOOKS } from './looks';
import type { Mark } from './marks';

const MOST_NODES = 1000;
const SMALLEST_READABLE = 0.55;
const COMFORTABLE = 0.8;
const ZOOM_STEP = 1.25;
const MARK_WORDS: Record<Mark, string> = {
  waiting: 'waiting here',
  limiting: 'deadline running',
  passed: 'passed',
  failed: 'failed here',
  unsuccessful: 'every call failed',
  cancelled: 'cancelled here',
  last: 'the last place known before the cancel',
};
/** The diagram opens on the first of these. */
const CURRENT: (Mark | undefined)[] = ['waiting', 'failed', 'cancelled', 'last'];

interface DiagramProps {
  graph: FlowGraph;
  marks?: Map<string, Mark>;
  onPick?: (node: GraphNode) => void;
}

export function Diagram({ graph, ...props }: DiagramProps): ReactNode {
  const fits = graph.nodes.length <= MOST_NODES;
  const drawing = useQuery({
    queryKey: ['layout', graph],
    queryFn: async ({ signal }) => ({ graph, layout: await layOut(graph, signal) }),
    enabled: fits && graph.nodes.length > 0,
    staleTime: Infinity,
    placeholderData: keepPreviousData,
  });
  if (graph.nodes.length === 0) return <Notice tone="gray">This flow has no steps.</Notice>;
  if (!fits) return <Notice tone="gray">A flow of more than {MOST_NODES} statements is not drawn.</Notice>;
  return <Loaded query={drawing}>{(laidOut) => <Canvas {...laidOut} {...props} />}</Loaded>;
}

function Canvas({ graph, layout, marks, onPick }: DiagramProps & { layout: Layout }): ReactNode {
  const { ref: frame, width, height } = useElementSize<HTMLDivElement>();
  const scroller = useRef<HTMLDivElement>(null);
  const [zoom, setZoom] = useState<number>();
  const [isLarge, setLarge] = useState(false);
  const whole = Math.min(1, (width - 2) / layout.width, (height - 2) / layout.height);
  const readable = whole >= COMFORTABLE ? whole : Math.min(1, (width - 18) / layout.width);
  const scale = zoom ?? Math.max(SMALLEST_READABLE, readable);

  const current = graph.nodes.findIndex(({ id }) => CURRENT.includes(marks?.get(id)));
  const { x = 0, y = 0 } = layout.nodes[Math.max(0, current)] ?? {};
  useEffect(() => {
    if (zoom !== undefined) return;
    scroller.current?.scrollTo({ left: x * scale - width / 2, top: y * scale - height / 2 });
  }, [x, y, scale, zoom, width, height]);

  const toggleLarge = (): void => {
    setLarge(!isLarge);
    setZoom(undefined);
  };
  const controls = [
    { name: 'Zoom in', icon: Plus, act: () => setZoom(Math.min(2, scale * ZOOM_STEP)) },
    { name: 'Zoom out', icon: Minus, act: () => setZoom(Math.max(0.1, scale / ZOOM_STEP)) },
    { name: 'Show the whole flow', icon: Scan, act: () => setZoom(whole) },
    { name: isLarge ? 'Shrink' : 'Fill the window', icon: isLarge ? Minimize2 : Maximize2, act: toggleLarge },
  ];
  return (
    <div
      className="diagram"
      ref={frame}
      data-large={isLarge || undefined}
      onKeyDown={({ key }) => key === 'Escape' && isLarge && toggleLarge()}
    >
      <div
        className="diagram-scroller"
        ref={scroller}
        role="group"
        aria-label="Flow diagram"
        tabIndex={0}
        onMouseMove={pan}
      >
        <div className="diagram-sheet" style={{ width: layout.width * scale, height: layout.height * scale }}>
          <div style={{ width: layout.width, height: layout.height, transform: `scale(${scale})` }}>
            <Edges graph={graph} layout={layout} />
            <ol>
              {graph.nodes.map((node, index) => (
                <Node
                  key={node.id}
                  node={node}
                  box={layout.nodes[index]}
                  mark={marks?.get(node.id)}
                  onPick={onPick}
                />
              ))}
            </ol>
          </div>
        </div>
      </div>
      <ActionIcon.Group orientation="vertical" className="diagram-zoom">
        {controls.map(({ name, icon: Icon, act }, index) => (
          <ActionIcon key={index} variant="default" aria-label={name} title={name} onClick={act}>
            <Icon size={14} />
          </ActionIcon>
        ))}
      </ActionIcon.Group>
    </div>
  );
}

function pan({ buttons, movementX, movementY, currentTarget }: MouseEvent): void {
  if (buttons === 1) currentTarget.scrollBy(-movementX, -movementY);
}

function placed(box: Box | undefined): CSSProperties | undefined {
  return (
    box && { left: box.x - box.width / 2, top: box.y - box.height / 2, width: box.width, height: box.height }
  );
}

const Edges = memo(function Edges({ graph, layout }: { graph: FlowGraph; layout: Layout }) {
  return (
    <div aria-hidden>
      <svg width={layout.width} height={layout.height}>
        <marker
          id="arrow"
          viewBox="0 0 8 8"
          refX="7.5"
          refY="4"
          markerWidth="5"
          markerHeight="5"
          orient="auto"
        >
          <polygon points="0,0 8,4 0,8" />
        </marker>
        {layout.edges.map(({ points }, index) => (
          <path
            key={index}
            d={curveThrough(points)}
            markerEnd="url(#arrow)"
            strokeDasharray={graph.edges[index]?.exceptional && '4 4'}
          />
        ))}
      </svg>
      {graph.edges.map(
        ({ label }, index) =>
          label && (
            <span key={index} className="edge-label" style={placed(layout.edges[index])}>
              {clip(label, 100)}
            </span>
          ),
      )}
    </div>
  );
});

interface NodeProps extends Pick<DiagramProps, 'onPick'> {
  node: GraphNode;
  box: Box | undefined;
  mark: Mark | undefined;
}

const Node = memo(function Node({ node, box, mark, onPick }: NodeProps) {
  const [Icon, tone] = LOOKS[node.type];
  const detail = node.detail && clip(node.detail, 500);
  const pick = onPick && node.line !== undefined ? () => onPick(node) : undefined;
  return (
    <li
      className="node"
      style={placed(box)}
      data-type={node.type}
      data-mark={mark}
      data-pickable={pick && ''}
      aria-current={mark === 'waiting' ? 'step' : undefined}
      title={[node.label, detail, node.line && `line ${node.line}`, mark && MARK_WORDS[mark]]
        .filter(Boolean)
        .join('\n')}
      onClick={pick}
    >
      <span className="disc" data-tone={tone}>
        <Icon size={14} />
      </span>
      <span className="node-text">
        <b>{clip(node.label, 100)}</b>
        {detail && <code>{detail}</code>}
      </span>
      {mark && (
        <span className="node-mark" role="img" aria-label={MARK_WORDS[mark]}>
          {mark === 'passed' && <Check size={10} strokeWidth={3.5} />}
          {(mark === 'failed' || mark === 'unsuccessful') && <X size={10} strokeWidth={3.5} />}
          {(mark === 'cancelled' || mark === 'last') && <Square size={7} fill="currentColor" />}
        </span>
      )}
    </li>
  );
});
