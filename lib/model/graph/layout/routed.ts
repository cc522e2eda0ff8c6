import dagre from '@dagrejs/dagre';
import { groupBy } from '../../../base/core/collections';
import type { Layout, Link, Point, Shape, Spacing } from './geometry';

/** Keeps crossings few, and leads each link around the nodes between its ends. A cluster's shapes stay together. */
export function routed(
  shapes: readonly Shape[],
  links: readonly Link[],
  columnOf: (id: string) => number,
  spacing: Spacing,
  clusterOf?: (id: string) => string | undefined,
): Layout {
  // Use numeric keys, because dagre stores nodes by name in plain objects, where some names are unsafe.
  const keys = new Map(shapes.map(({ id }, at) => [id, String(at)]));
  const graph = new dagre.graphlib.Graph({ multigraph: true, compound: clusterOf !== undefined });
  graph.setGraph({ rankdir: 'LR', nodesep: spacing.rows, edgesep: spacing.rows, ranksep: spacing.columns });
  shapes.forEach(({ width, height }, at) => graph.setNode(String(at), { width, height }));
  for (const [index, [cluster, members]] of [...groupBy(shapes, ({ id }) => clusterOf?.(id))].entries()) {
    if (cluster === undefined) continue;
    graph.setNode(`c${index}`, {});
    for (const { id } of members) graph.setParent(keys.get(id) ?? '', `c${index}`);
  }
  const edges = links
    .filter(({ from, to }) => from !== to)
    .map((link, at) => {
      const span = columnOf(link.to) - columnOf(link.from);
      const ends = span < 0 ? [link.to, link.from] : [link.from, link.to];
      const [v = '', w = ''] = ends.map((id) => keys.get(id));
      return { link, span, edge: { v, w, name: String(at) } };
    });
  // Setting each link's minimum length to its span forces dagre to keep the given columns.
  for (const { span, edge } of edges) graph.setEdge(edge, { minlen: Math.abs(span) });
  dagre.layout(graph);

  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  const boxes = shapes.map((shape, at) => {
    const { x, y } = graph.node(String(at)) as Point;
    return { ...shape, x, y };
  });
  const routes = edges.map(({ link, span, edge }) => {
    const between = (graph.edge(edge) as { points: Point[] }).points.slice(1, -1);
    return [link, span < 0 ? between.reverse() : between] as const;
  });
  return { boxes, routes: new Map(routes), width, height };
}
