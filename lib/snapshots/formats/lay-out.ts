import dagre from '@dagrejs/dagre';
import { groupBy, maxOf } from '../../collections';
import type { Drawing } from './drawing';

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
}

export interface Placement {
  boxes: Map<string, Box>;
  /** One for each arrow. */
  routes: Point[][];
  width: number;
  height: number;
}

export const NODE_HEIGHT = 30;
const MARGIN = 20;
/** Beyond this dagre takes seconds, and then minutes. */
const MOST_FOR_DAGRE = 300;

export function layOut(drawing: Drawing, widthOf: (label: string) => number): Placement {
  return drawing.nodes.length + drawing.arrows.length / 3 <= MOST_FOR_DAGRE
    ? withDagre(drawing, widthOf)
    : inColumns(drawing, widthOf);
}

function withDagre({ nodes, arrows }: Drawing, widthOf: (label: string) => number): Placement {
  const graph = new dagre.graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 18, ranksep: 56, marginx: MARGIN, marginy: MARGIN });
  for (const { id, label } of nodes) graph.setNode(id, { width: widthOf(label), height: NODE_HEIGHT });
  arrows.forEach(({ from, to }, at) => graph.setEdge(from, to, {}, String(at)));
  if (nodes.length > 0) dagre.layout(graph);
  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  return {
    boxes: new Map(nodes.map(({ id }) => [id, graph.node(id) as Box])),
    routes: arrows.map(
      ({ from, to }, at) => (graph.edge(from, to, String(at)) as { points: Point[] }).points,
    ),
    width,
    height,
  };
}

/** Each node in the column of its distance from a source, with straight arrows. */
function inColumns({ nodes, arrows }: Drawing, widthOf: (label: string) => number): Placement {
  const outgoing = groupBy(arrows, ({ from }) => from);
  const fed = new Set(arrows.map(({ to }) => to));
  const depths = new Map<string, number>();
  for (const sources of [nodes.filter(({ id }) => !fed.has(id)), ...nodes.map((node) => [node])]) {
    const queue = sources.map(({ id }) => id).filter((id) => !depths.has(id));
    for (const id of queue) depths.set(id, 0);
    for (const id of queue) {
      for (const { to } of outgoing.get(id) ?? []) {
        if (depths.has(to)) continue;
        depths.set(to, (depths.get(id) ?? 0) + 1);
        queue.push(to);
      }
    }
  }

  const columns = [...groupBy(nodes, ({ id }) => depths.get(id) ?? 0)]
    .sort(([a], [b]) => a - b)
    .map(([, column]) => column);
  const height = (maxOf(columns.map(({ length }) => length)) ?? 0) * (NODE_HEIGHT + 10) + 2 * MARGIN;
  const boxes = new Map<string, Box>();
  let left = MARGIN;
  for (const column of columns) {
    const width = maxOf(column.map(({ label }) => widthOf(label))) ?? 0;
    column.forEach(({ id }, row) =>
      boxes.set(id, {
        x: left + width / 2,
        y: MARGIN + ((row + 0.5) * (height - 2 * MARGIN)) / column.length,
        width,
      }),
    );
    left += width + 200;
  }
  const end = (id: string, side: number): Point => {
    const { x = 0, y = 0, width = 0 } = boxes.get(id) ?? {};
    return { x: x + (side * width) / 2, y };
  };
  return { boxes, routes: arrows.map(({ from, to }) => [end(from, 1), end(to, -1)]), width: left, height };
}
