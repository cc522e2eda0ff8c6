import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOutClusters } from './clusters';

const overlap = (a, b) =>
  2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
const holds = (outer, inner) =>
  2 * Math.abs(outer.x - inner.x) + inner.width < outer.width &&
  2 * Math.abs(outer.y - inner.y) + inner.height < outer.height;
const between = (a, b) => ({
  x: (a.x + b.x) / 2,
  y: (a.y + b.y) / 2,
  width: Math.abs(a.x - b.x),
  height: Math.abs(a.y - b.y),
});
const overlapping = (boxes) =>
  boxes.flatMap((a, at) => boxes.slice(0, at).flatMap((b) => (overlap(a, b) ? [[a.id, b.id]] : [])));

/** Cluster 0 stands for none. Links are drawn at random, so cycles are common. */
function graphs(nodes: number, clusters: number) {
  return fc.record({
    nodes: fc.array(
      fc.record({
        cluster: fc.nat(clusters),
        width: fc.integer({ min: 26, max: 224 }),
        height: fc.constantFrom(37, 54),
      }),
      { minLength: nodes / 2, maxLength: nodes },
    ),
    pairs: fc.array(fc.tuple(fc.nat(), fc.nat()), {
      minLength: nodes / 4,
      maxLength: 1.5 * nodes,
      size: 'max',
    }),
    labelWidth: fc.constantFrom(8, 206),
  });
}

test.each([
  [8, 4, 40],
  [24, 6, 10],
  [200, 20, 5],
])(
  'up to %i shapes lie in their %i clusters, nothing else overlaps, and no shape hides a forward link',
  (nodeCount, clusterCount, numRuns) => {
    fc.assert(
      fc.property(graphs(nodeCount, clusterCount), ({ nodes, pairs, labelWidth }) => {
        const shapes = nodes.map(({ width, height }, at) => ({ id: `n${at}`, width, height }));
        const links = pairs.map(([from, to]) => ({
          from: `n${from % nodes.length}`,
          to: `n${to % nodes.length}`,
        }));
        const clusters = Array.from({ length: clusterCount }, (_, at) => ({
          id: `c${at}`,
          labelWidth,
          members: shapes.filter((_, node) => nodes[node].cluster === at + 1).map(({ id }) => id),
        })).filter(({ members }) => members.length > 0);

        const { boxes, routes } = layOutClusters(shapes, links, clusters);
        const box = Object.fromEntries(boxes.map((one) => [one.id, one]));
        expect(shapes.map(({ id }) => box[id])).toMatchObject(shapes);
        expect(overlapping(shapes.map(({ id }) => box[id]))).toEqual([]);
        const boxed = new Set(clusters.flatMap(({ members }) => members));
        expect(overlapping(boxes.filter(({ id }) => !boxed.has(id)))).toEqual([]);
        for (const link of links.filter(({ from, to }) => box[from].x < box[to].x)) {
          const corners = [box[link.from], ...(routes.get(link) ?? []), box[link.to]];
          const others = shapes
            .filter(({ id }) => id !== link.from && id !== link.to)
            .map(({ id }) => box[id]);
          const spans = corners.slice(1).map((to, at) => between(corners[at], to));
          expect(others.filter((other) => spans.some((span) => overlap(other, span)))).toEqual([]);
        }
        for (const { id, members } of clusters) {
          expect(members.filter((member) => !holds(box[id], box[member]))).toEqual([]);
          expect(box[id].width).toBeGreaterThan(labelWidth);
        }
      }),
      { seed: 15, numRuns },
    );
  },
);

test('data flows rightwards even where it leaves a cluster and comes back', () => {
  const { boxes } = layOutClusters(
    ['a', 'b', 'c'].map((id) => ({ id, width: 80, height: 37 })),
    [
      { from: 'a', to: 'b' },
      { from: 'b', to: 'c' },
    ],
    [
      { id: 'outer', members: ['a', 'c'], labelWidth: 40 },
      { id: 'inner', members: ['b'], labelWidth: 40 },
    ],
  );
  const x = Object.fromEntries(boxes.map(({ id, x }) => [id, x]));
  expect(x.b - x.a).toBeGreaterThan(80);
  expect(x.c - x.b).toBeGreaterThan(80);
});
