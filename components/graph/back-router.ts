import type { BoundingBox12 as Box, Position } from 'cytoscape';

/** How far a line keeps from a node that it passes. */
const CLEARANCE = 10;
/** A backward line meets a node this share of its height below the middle, clear of the forward lines. */
export const BACK_OFFSET = 0.25;

const middle = ({ x1, x2 }: Box): number => (x1 + x2) / 2;

/** The height nearest to `wanted` at which a level line passes all the obstacles. */
function freeLane(obstacles: readonly Box[], wanted: number): number {
  const blocked = obstacles.map(({ y1, y2 }) => [y1 - CLEARANCE, y2 + CLEARANCE] as const);
  const nearestFirst = [wanted, ...blocked.flat()].sort(
    (a, b) => Math.abs(a - wanted) - Math.abs(b - wanted),
  );
  return nearestFirst.find((y) => blocked.every(([top, bottom]) => y <= top || y >= bottom)) ?? wanted;
}

/**
 * Routes lines from a node's left side to the right side of one in an earlier column. They climb only
 * between columns and cross a column only in a free lane, so no node hides them. A route includes its ends.
 */
export function backRouter(nodes: readonly Box[]): (source: Box, target: Box) => Position[] {
  const lanes: Box[] = [];
  const columnOf = (node: Box): Box[] => nodes.filter((other) => Math.abs(middle(other) - middle(node)) < 1);
  const leftOf = (boxes: Box[]): number => Math.min(...boxes.map(({ x1 }) => x1)) - CLEARANCE;
  const rightOf = (boxes: Box[]): number => Math.max(...boxes.map(({ x2 }) => x2)) + CLEARANCE;
  const level = ({ y1, y2 }: Box): number => y1 + (0.5 + BACK_OFFSET) * (y2 - y1);

  return (source, target) => {
    const from = { x: source.x1, y: level(source) };
    const to = { x: target.x2, y: level(target) };
    const start = { x: leftOf(columnOf(source)), y: from.y };
    const end = { x: rightOf(columnOf(target)), y: to.y };
    const between = nodes.filter((node) => middle(node) > end.x && middle(node) < start.x);
    if (between.length === 0) return [from, start, end, to];

    const [x1, x2] = [leftOf(between), rightOf(between)];
    const taken = lanes.filter((lane) => lane.x1 < x2 && lane.x2 > x1);
    const y = freeLane([...between, ...taken], Math.max(from.y, to.y));
    lanes.push({ x1, x2, y1: y, y2: y });
    return [from, start, { x: x2, y }, { x: x1, y }, end, to];
  };
}
