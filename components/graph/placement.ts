/** The two things that dagre places badly: nodes without lines, and lines that lead back. */
import type { BoundingBox12 as Box, Position } from 'cytoscape';

const GAP = 24;
const APART = 64;
/** How far a line keeps from a node that it passes. */
const CLEARANCE = 10;
/** A backward line meets a node this share of its height below the middle, clear of the forward lines. */
export const BACK_OFFSET = 0.25;

const middle = ({ x1, x2 }: Box): number => (x1 + x2) / 2;

/** The centres of nodes set in rows below `above`, as wide as it, or wider if there are many. */
export function inRows(sizes: readonly { w: number; h: number }[], above: Box): Position[] {
  const area = sizes.reduce((sum, { w, h }) => sum + (w + GAP) * (h + GAP), 0);
  const width = Math.max(above.x2 - above.x1, 2 * Math.sqrt(area));
  const height = Math.max(...sizes.map(({ h }) => h));
  let [x, y] = [0, above.y2 + APART + height / 2];
  return sizes.map(({ w }) => {
    if (x > 0 && x + w > width) [x, y] = [0, y + height + GAP];
    x += w + GAP;
    return { x: above.x1 + x - GAP - w / 2, y };
  });
}

/** The height nearest to `wanted` at which a level line passes all the obstacles. */
function freeLane(obstacles: readonly Box[], wanted: number): number {
  const blocked = obstacles.map(({ y1, y2 }) => [y1 - CLEARANCE, y2 + CLEARANCE] as const);
  const nearestFirst = [wanted, ...blocked.flat()].sort(
    (a, b) => Math.abs(a - wanted) - Math.abs(b - wanted),
  );
  return nearestFirst.find((y) => blocked.every(([top, bottom]) => y <= top || y >= bottom)) ?? wanted;
}

/** Bends as cytoscape takes them: along the straight line between the ends, and away from it. */
export interface Bends {
  weights: number[];
  distances: number[];
}

function toBends(from: Position, to: Position, points: readonly Position[]): Bends {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy);
  return {
    weights: points.map(({ x, y }) => ((x - from.x) * dx + (y - from.y) * dy) / length ** 2),
    distances: points.map(({ x, y }) => ((y - from.y) * dx - (x - from.x) * dy) / length),
  };
}

/**
 * Routes lines from a node's left side to the right side of one in an earlier column. They climb only
 * between columns and cross a column only in a free lane, so no node hides them.
 */
export function backRouter(nodes: readonly Box[]): (source: Box, target: Box) => Bends {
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
    if (between.length === 0) return toBends(from, to, [start, end]);

    const [x1, x2] = [leftOf(between), rightOf(between)];
    const taken = lanes.filter((lane) => lane.x1 < x2 && lane.x2 > x1);
    const y = freeLane([...between, ...taken], Math.max(from.y, to.y));
    lanes.push({ x1, x2, y1: y, y2: y });
    return toBends(from, to, [start, { x: x2, y }, { x: x1, y }, end]);
  };
}
