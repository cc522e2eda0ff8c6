import { groupBy, indexBy } from '@/lib/base/core/collections';
import { layOutClusters } from '@/lib/model/graph/layout/clusters';
import type { Box } from '@/lib/model/graph/layout/geometry';
import type { BoundingBox12, ElementDefinition, Position } from 'cytoscape';
import { backRouter } from './back-router';

function boundsOf({ x, y, width, height }: Box): BoundingBox12 {
  return { x1: x - width / 2, x2: x + width / 2, y1: y - height / 2, y2: y + height / 2 };
}

/** A route's bends as cytoscape takes them: along the straight line between its ends, and away from it. */
function toBends(route: readonly Position[]): { weights: number[]; distances: number[] } {
  const [from, to] = [route[0], route.at(-1)] as [Position, Position];
  const bends = route.slice(1, -1);
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy);
  return {
    weights: bends.map(({ x, y }) => ((x - from.x) * dx + (y - from.y) * dy) / length ** 2),
    distances: bends.map(({ x, y }) => ((y - from.y) * dx - (x - from.x) * dy) / length),
  };
}

/** Copies of the elements, with a position for each node and bends for each line that is not straight. */
export function placed(elements: readonly ElementDefinition[]): ElementDefinition[] {
  const nodes = elements.filter(({ group }) => group === 'nodes');
  const lines = elements.filter(({ group }) => group === 'edges');
  const links = lines.map((line) => ({ from: line.data.source, to: line.data.target, line }));
  const members = groupBy(nodes, ({ data }) => data.cluster);
  const isCluster = ({ data }: ElementDefinition): boolean => data.kind === 'cluster';
  const { boxes, routes } = layOutClusters(
    nodes
      .filter((node) => !isCluster(node))
      .map(({ data: { id = '', width, height } }) => ({ id, width, height })),
    links,
    nodes.filter(isCluster).map(({ data: { id = '', labelWidth } }) => ({
      id,
      labelWidth,
      members: (members.get(id) ?? []).map(({ data }) => data.id ?? ''),
    })),
  );
  const byId = indexBy(boxes, ({ id }) => id);
  const boxOf = (id = ''): Box => byId.get(id) as Box;
  const linked = new Set(links.flatMap(({ from, to }) => [from, to]));
  const routeBack = backRouter(boxes.filter(({ id }) => linked.has(id)).map(boundsOf));

  const course = (source: Box, target: Box, route: Position[] = []): object => {
    const [from, to] = [boundsOf(source), boundsOf(target)];
    if (target.x < source.x) return { course: 'back', ...toBends(routeBack(from, to)) };
    if (route.length < 2) return { course: source === target ? 'loop' : 'straight' };
    const [start, end] = [
      { x: from.x2, y: source.y },
      { x: to.x1, y: target.y },
    ];
    return { course: 'around', ...toBends([start, ...route, end]) };
  };
  return [
    ...nodes.map((node) => {
      const { x, y, width, height } = boxOf(node.data.id);
      return { ...node, data: { ...node.data, width, height }, position: { x, y } };
    }),
    ...links.map((link) => ({
      ...link.line,
      data: { ...link.line.data, ...course(boxOf(link.from), boxOf(link.to), routes.get(link)) },
    })),
  ];
}
