import { append, groupBy, maxOf } from '../../../base/core/collections';
import { assignColumns } from './columns';
import { curved } from './curved';
import type { Layout, Link, Shape, Spacing } from './geometry';
import { routed } from './routed';
import { above, shelve } from './shelves';
import { stacked } from './stacked';

/** The most `routingWork` to take on. Routing more would block the page. */
const MAX_ROUTED = 400;

const USUAL: Spacing = { columns: 30, rows: 24 };
// A small group has width to spare, which keeps the links to and from one node apart.
const FEW_NODES = 10;
const ROOMY: Spacing = { columns: 60, rows: 24 };
// Links that fan out to many nodes merge into one band unless the columns stand further apart.
const WIDE_FAN = 8;
const FANNED: Spacing = { columns: 110, rows: 14 };

const GROUP_GAP = 48;
const LOOSE_GAP = 24;
const LOOSE_APART = 64;

type Neighbours = ReadonlyMap<string, readonly string[]>;

export function neighboursOf(links: readonly Link[]): Neighbours {
  const neighbours = new Map<string, string[]>();
  for (const { from, to } of links) {
    append(neighbours, from, to);
    append(neighbours, to, from);
  }
  return neighbours;
}

/** The connected components: maps each linked node to its component's representative. */
export function findGroups(neighbours: Neighbours): Map<string, string> {
  const groups = new Map<string, string>();
  for (const start of neighbours.keys()) {
    if (groups.has(start)) continue;
    const members = new Set([start]);
    for (const id of members) for (const next of neighbours.get(id) ?? []) members.add(next);
    for (const id of members) groups.set(id, start);
  }
  return groups;
}

/** The nodes, plus the columns that each link spans. */
export function routingWork(
  shapes: readonly Shape[],
  links: readonly Link[],
  columnOf: (id: string) => number,
): number {
  return links.reduce((sum, { from, to }) => sum + Math.abs(columnOf(to) - columnOf(from)), shapes.length);
}

function spacingFor(shapes: readonly Shape[], neighbours: Neighbours): Spacing {
  if (shapes.some(({ id }) => (neighbours.get(id)?.length ?? 0) > WIDE_FAN)) return FANNED;
  return shapes.length <= FEW_NODES ? ROOMY : USUAL;
}

/** Wraps each shape in a cell of equal height, so that the shapes in a row are centred on one line. */
function cellsFor(shapes: readonly Shape[]): Layout[] {
  const height = maxOf(shapes.map((shape) => shape.height)) ?? 0;
  return shapes.map((shape) => ({
    boxes: [{ ...shape, x: shape.width / 2, y: height / 2 }],
    routes: new Map(),
    width: shape.width,
    height,
  }));
}

/**
 * Lays out each connected component from left to right, packs the components in rows, and puts the unlinked nodes
 * below. The dashboard and the exports share this layout.
 */
export function layOut(shapes: readonly Shape[], links: readonly Link[], { isCurved = false } = {}): Layout {
  const neighbours = neighboursOf(links);
  const linked = shapes.filter(({ id }) => neighbours.has(id));
  const loose = shapes.filter(({ id }) => !neighbours.has(id));
  const columns = assignColumns(
    linked.map(({ id }) => id),
    links,
  );
  const columnOf = (id: string): number => columns.get(id) ?? 0;
  const arrange = routingWork(linked, links, columnOf) > MAX_ROUTED ? stacked : routed;

  const groups = findGroups(neighbours);
  const linksOf = groupBy(links, ({ from }) => groups.get(from));
  const parts = [...groupBy(linked, ({ id }) => groups.get(id))]
    .map(([group, members]) => {
      const own = linksOf.get(group) ?? [];
      const spacing = spacingFor(members, neighbours);
      if (!isCurved) return arrange(members, own, columnOf, spacing);
      // A curve needs room between the columns.
      return curved(arrange(members, own, columnOf, spacing === USUAL ? ROOMY : spacing), own);
    })
    .sort((a, b) => b.height - a.height);
  const flow = shelve(parts, GROUP_GAP);
  return above(flow, LOOSE_APART, shelve(cellsFor(loose), LOOSE_GAP, flow.width));
}
