import { groupBy, indexBy, maxOf, minOf } from '../../../base/core/collections';
import { assignColumns } from './columns';
import { curved } from './curved';
import type { Box, Layout, Link, Shape, Spacing } from './geometry';
import { findGroups, layOut, neighboursOf, routingWork } from './lay-out';
import { routed } from './routed';
import { move, shelveBest } from './shelves';
import { stacked } from './stacked';

/** A labelled box around some shapes. */
export interface Cluster {
  id: string;
  members: readonly string[];
  labelWidth: number;
}

const PADDING = 12;
/** The padding above the members, where the label stands. */
const HEADER = 34;
const GAP = 20;

/** Lower than the limit without clusters, because dagre adds two nodes for each column that a cluster spans. */
const MAX_ROUTED = 300;
// dagre keeps a row's spacing on both sides of a cluster's border, which is the room for padding and label.
const ROUTED: Spacing = { columns: 56, rows: 22 };
const BANDED: Spacing = { columns: 90, rows: 16 };

function enclose({ id, labelWidth }: Cluster, members: readonly Box[]): Box {
  const left = (minOf(members.map(({ x, width }) => x - width / 2)) ?? 0) - PADDING;
  const right = (maxOf(members.map(({ x, width }) => x + width / 2)) ?? 0) + PADDING;
  const top = (minOf(members.map(({ y, height }) => y - height / 2)) ?? 0) - HEADER;
  const bottom = (maxOf(members.map(({ y, height }) => y + height / 2)) ?? 0) + PADDING;
  const width = Math.max(right - left, labelWidth + 2 * PADDING);
  return { id, x: (left + right) / 2, y: (top + bottom) / 2, width, height: bottom - top };
}

/** Adds the clusters' boxes, and moves the origin to the corner of the whole. */
function withClusters(
  { boxes, routes }: Pick<Layout, 'boxes' | 'routes'>,
  clusters: readonly Cluster[],
): Layout {
  const byId = indexBy(boxes, ({ id }) => id);
  const membersOf = ({ members }: Cluster): Box[] => members.flatMap((id) => byId.get(id) ?? []);
  const all = [...clusters.map((cluster) => enclose(cluster, membersOf(cluster))), ...boxes];
  const points = [
    ...all.flatMap(({ x, y, width, height }) => [
      { x: x - width / 2, y: y - height / 2 },
      { x: x + width / 2, y: y + height / 2 },
    ]),
    ...[...routes.values()].flat(),
  ];
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [left, top] = [minOf(xs) ?? 0, minOf(ys) ?? 0];
  return {
    ...move({ boxes: all, routes }, { x: -left, y: -top }),
    width: (maxOf(xs) ?? 0) - left,
    height: (maxOf(ys) ?? 0) - top,
  };
}

/**
 * Gives each cluster a band of its own across the columns that it spans, as high up as there is room. Shapes keep
 * their columns and their order in them.
 */
function intoBands(
  boxes: readonly Box[],
  bandOf: (id: string) => string,
  columnOf: (id: string) => number,
): Box[] {
  const step = (maxOf(boxes.map(({ height }) => height)) ?? 0) + BANDED.rows;
  const skyline = new Map<number, number>();
  return [...groupBy(boxes, ({ id }) => bandOf(id)).values()].flatMap((members) => {
    const columns = groupBy(members, ({ id }) => columnOf(id));
    const [first, last] = [minOf(columns.keys()) ?? 0, maxOf(columns.keys()) ?? 0];
    const spanned = Array.from({ length: last - first + 1 }, (_, at) => first + at);
    const top = (maxOf(spanned.map((column) => skyline.get(column))) ?? 0) + HEADER;
    const rows = maxOf([...columns.values()].map(({ length }) => length)) ?? 0;
    for (const column of spanned) skyline.set(column, top + rows * step + PADDING + GAP);
    return [...columns.values()].flatMap((column) =>
      column.map((box, row) => ({ ...box, y: top + ((rows - column.length) / 2 + row + 0.5) * step })),
    );
  });
}

function areApart(boxes: readonly Box[]): boolean {
  const isClear = (a: Box, b: Box): boolean =>
    2 * Math.abs(a.x - b.x) >= a.width + b.width || 2 * Math.abs(a.y - b.y) >= a.height + b.height;
  return boxes.every((a, at) => boxes.slice(0, at).every((b) => isClear(a, b)));
}

/** Clusters that are linked to each other share their columns, so that data flows rightwards across them too. */
function layOutLinked(
  shapes: readonly Shape[],
  links: readonly Link[],
  clusters: readonly Cluster[],
): Layout {
  const clusterOf = new Map(
    clusters.flatMap((cluster) => cluster.members.map((id) => [id, cluster] as const)),
  );
  const columns = assignColumns(
    shapes.map(({ id }) => id),
    links,
  );
  const columnOf = (id: string): number => columns.get(id) ?? 0;
  // A cluster of one column is as wide as its label, so its members claim that width.
  const narrow = new Set(clusters.filter(({ members }) => new Set(members.map(columnOf)).size === 1));
  const claims = shapes.map((shape) => {
    const cluster = clusterOf.get(shape.id);
    return cluster && narrow.has(cluster)
      ? { ...shape, width: Math.max(shape.width, cluster.labelWidth) }
      : shape;
  });
  const byId = indexBy(shapes, ({ id }) => id);
  const finish = (layout: Layout): Layout => {
    const { boxes, routes } = curved(layout, links);
    return withClusters({ boxes: boxes.map((box) => ({ ...box, ...byId.get(box.id) })), routes }, clusters);
  };

  if (routingWork(shapes, links, columnOf) <= MAX_ROUTED) {
    // On a few clustered graphs dagre throws, or lets boxes overlap. Those get bands too.
    try {
      const draft = routed(claims, links, columnOf, ROUTED, (id) => clusterOf.get(id)?.id);
      const layout = finish(draft);
      if (areApart(draft.boxes) && areApart(layout.boxes.filter(({ id }) => !clusterOf.has(id))))
        return layout;
    } catch {}
  }
  const draft = stacked(claims, links, columnOf, BANDED);
  return finish({ ...draft, boxes: intoBands(draft.boxes, (id) => clusterOf.get(id)?.id ?? id, columnOf) });
}

/** Like `layOut`, and the result also has a box for each cluster. Those overlap neither each other nor other shapes. */
export function layOutClusters(
  shapes: readonly Shape[],
  links: readonly Link[],
  clusters: readonly Cluster[],
): Layout {
  if (clusters.length === 0) return layOut(shapes, links);
  const clusterIds = new Map(
    clusters.flatMap(({ id, members }) => members.map((member) => [member, id] as const)),
  );
  const outerId = (id: string): string => clusterIds.get(id) ?? id;
  const groups = findGroups(
    neighboursOf(links.map(({ from, to }) => ({ from: outerId(from), to: outerId(to) }))),
  );
  const groupOf = (id: string): string => groups.get(outerId(id)) ?? outerId(id);
  const linksOf = groupBy(links, ({ from }) => groupOf(from));
  const clustersOf = groupBy(clusters, ({ id }) => groupOf(id));

  const parts = [...groupBy(shapes, ({ id }) => groupOf(id))].map(([group, members]) => {
    const [own, boxed] = [linksOf.get(group) ?? [], clustersOf.get(group) ?? []];
    const isOneBox = new Set(members.map(({ id }) => outerId(id))).size === 1;
    return isOneBox
      ? withClusters(layOut(members, own, { isCurved: true }), boxed)
      : layOutLinked(members, own, boxed);
  });
  return shelveBest(parts, GAP);
}
