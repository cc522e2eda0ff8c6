import { groupBy, indexBy, maxOf } from '../../../base/core/collections';
import type { Box, Layout, Link, Point } from './geometry';

/** How far a link keeps from a box that it has to swerve around. */
const CLEARANCE = 7;

interface Column {
  x: number;
  left: number;
  right: number;
  boxes: Box[];
}

function columnsOf(boxes: readonly Box[]): Column[] {
  return [...groupBy(boxes, ({ x }) => Math.round(x))]
    .sort(([a], [b]) => a - b)
    .map(([x, members]) => {
      const half = (maxOf(members.map(({ width }) => width)) ?? 0) / 2;
      return { x, left: x - half, right: x + half, boxes: members };
    });
}

/** Where a link crosses a column: at its waypoint if it has one, else as near to `wanted` as the boxes allow. */
function crossing({ x, boxes }: Column, waypoints: readonly Point[], wanted: number): number {
  const level = waypoints.find((point) => Math.abs(point.x - x) < 1)?.y ?? wanted;
  const box = boxes.find(({ y, height }) => Math.abs(level - y) < height / 2 + CLEARANCE);
  return box ? box.y + (level < box.y ? -1 : 1) * (box.height / 2 + CLEARANCE) : level;
}

/**
 * Routes each forward link of a connected layout so that it is level inside a column, and climbs only between two.
 * No box then hides a link, however far apart its ends are in height.
 */
export function curved(layout: Layout, links: readonly Link[]): Layout {
  const byId = indexBy(layout.boxes, ({ id }) => id);
  const columns = columnsOf(layout.boxes);
  const routes = new Map(layout.routes);
  for (const link of links) {
    const [source, target] = [byId.get(link.from), byId.get(link.to)] as [Box, Box];
    const [first, ...rest] = columns.filter(
      ({ x }) => x >= Math.round(source.x) && x <= Math.round(target.x),
    );
    if (!first || rest.length === 0) continue;
    const route: Point[] = [];
    let [right, y] = [first.right, source.y];
    for (const column of rest) {
      const next = column === rest.at(-1) ? target.y : crossing(column, layout.routes.get(link) ?? [], y);
      const bend = (column.left - right) / 3;
      // The outer two points hold the curve level up to the columns' edges.
      if (Math.abs(next - y) >= 1)
        route.push(
          { x: right + 1, y },
          { x: right + bend, y },
          { x: column.left - 1.5 * bend, y: next },
          { x: column.left - CLEARANCE, y: next },
        );
      [right, y] = [column.right, next];
    }
    routes.set(link, route);
  }
  return { ...layout, routes };
}
