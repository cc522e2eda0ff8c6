import type { Queries } from '../../db/store';
import { groupBy, unique } from '../collections';
import { OTHER_PROJECT } from '../ingest/ingest-request';
import { raise, raiseRevision } from '../meta';
import type { JsonObject } from '../records/fields';
import { sha256 } from '../text/hash';
import { DAY, floorTo } from '../time/format';
import type { Tower } from '../tower';
import { addMeasures } from './measure';
import { readExport, type Point } from './otlp-points';
import { storeSamples } from './store-samples';

export interface OtlpResult {
  partialSuccess?: { rejectedDataPoints: string; errorMessage: string };
}

/** Stores the request durations in an export of metrics. A retry of it changes nothing. */
export async function receiveMetrics(
  tower: Tower,
  request: JsonObject,
  onlyProject: string | null,
): Promise<OtlpResult> {
  const { portfolio } = tower;
  const { points, rejected } = readExport(request);
  const admitted = points.filter(({ project }) => {
    if (onlyProject === null || portfolio.projectId(project) === portfolio.projectId(onlyProject))
      return true;
    rejected.push(`${OTHER_PROJECT} ${onlyProject}`);
    return false;
  });

  if (admitted.length > 0) {
    await tower.store.write(async (q) => {
      const groups = groupBy(
        await toDeltas(q, admitted),
        ({ project, end }) => `${floorTo(end, DAY)} ${project}`,
      );
      const samples = [...groups.values()].map((own) => ({
        id: sha256(
          own
            .map(({ series, end }) => `${series} ${end}`)
            .sort()
            .join(),
        ).slice(0, 32),
        project: own[0]?.project ?? '',
        measure: addMeasures(
          own.map(({ start, end, count, isError, buckets }) => ({
            from: start,
            to: end,
            requests: count,
            errors: isError ? count : 0,
            buckets,
          })),
        ),
      }));
      await storeSamples(q, samples);
      await raise(q, 'pastRevision');
      await raiseRevision(q);
    });
  }
  return rejected.length === 0
    ? {}
    : {
        partialSuccess: {
          rejectedDataPoints: String(rejected.length),
          errorMessage: unique(rejected).join('; '),
        },
      };
}

/** A cumulative point counts for what it adds to the one before it. */
async function toDeltas(q: Queries, points: Point[]): Promise<Point[]> {
  const { series } = q.t;
  const ids = unique(points.filter(({ isCumulative }) => isCumulative).map((point) => point.series));
  if (ids.length === 0) return points;
  const held = await q.db.delete(series).where(q.among(series.id, ids)).returning();
  const latest = new Map(held.map(({ id, point }) => [id, JSON.parse(point) as Point]));

  const deltas = points
    .toSorted((a, b) => a.end - b.end)
    .flatMap((point): Point[] => {
      const last = latest.get(point.series);
      if (!point.isCumulative) return [point];
      if (last && point.end <= last.end) return [];
      latest.set(point.series, point);
      if (!last) return [point];
      // A count that falls is a restart that did not say so.
      if (point.count < last.count) return [{ ...point, start: last.end }];
      const grown = Object.entries(point.buckets).map(
        ([bounds, count]) => [bounds, count - (last.buckets[bounds] ?? 0)] as const,
      );
      // An exponential histogram that has changed its scale has other buckets, and then only its count can be compared.
      const isComparable = Object.keys(last.buckets).every((bounds) => bounds in point.buckets);
      const buckets = Object.fromEntries(isComparable ? grown.filter(([, count]) => count > 0) : []);
      return [{ ...point, start: last.end, count: point.count - last.count, buckets }];
    });
  await q.insertMany(
    series,
    [...latest].map(([id, point]) => ({ id, ts: point.end, point: JSON.stringify(point) })),
  );
  return deltas;
}
