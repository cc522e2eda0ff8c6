import { maxOf } from '../../../base/core/collections';
import type { Layout, Point } from './geometry';

/** The target ratio of width to height, roughly that of a screen. */
const ASPECT = 2;

/**
 * Shelf packing: places layouts left to right, in order, and wraps into rows. A row has room for at least `minWidth`.
 */
export function shelve(parts: readonly Layout[], gap: number, minWidth = 0): Layout {
  const area = parts.reduce((sum, { width, height }) => sum + (width + gap) * (height + gap), 0);
  const room = Math.max(minWidth, maxOf(parts.map(({ width }) => width)) ?? 0, Math.sqrt(ASPECT * area));
  let [left, top, width, height] = [0, 0, 0, 0];
  const moved = parts.map((part) => {
    if (left > 0 && left + part.width > room) [left, top] = [0, height + gap];
    const corner = { x: left, y: top };
    [width, height] = [Math.max(width, left + part.width), Math.max(height, top + part.height)];
    left += part.width + gap;
    return move(part, corner);
  });
  return join(moved, width, height);
}

/** Of a few orders and row widths, the packing that can be drawn largest on a screen. */
export function shelveBest(parts: readonly Layout[], gap: number): Layout {
  const widest = maxOf(parts.map(({ width }) => width)) ?? 0;
  const orders = [parts.toSorted((a, b) => b.height - a.height), parts.toSorted((a, b) => a.width - b.width)];
  const extent = ({ width, height }: Layout): number => Math.max(width, ASPECT * height);
  return orders
    .flatMap((order) => [1, 1.25, 1.5, 2].map((share) => shelve(order, gap, share * widest)))
    .reduce((best, one) => (extent(one) < extent(best) ? one : best));
}

export function above(upper: Layout, gap: number, lower: Layout): Layout {
  if (upper.boxes.length === 0) return lower;
  if (lower.boxes.length === 0) return upper;
  const y = upper.height + gap;
  return join([upper, move(lower, { x: 0, y })], Math.max(upper.width, lower.width), y + lower.height);
}

type Content = Pick<Layout, 'boxes' | 'routes'>;

export function move({ boxes, routes }: Content, by: Point): Content {
  const shift = <T extends Point>(point: T): T => ({ ...point, x: point.x + by.x, y: point.y + by.y });
  return {
    boxes: boxes.map(shift),
    routes: new Map([...routes].map(([link, route]) => [link, route.map(shift)])),
  };
}

function join(parts: readonly Content[], width: number, height: number): Layout {
  return {
    boxes: parts.flatMap(({ boxes }) => boxes),
    routes: new Map(parts.flatMap(({ routes }) => [...routes])),
    width,
    height,
  };
}
