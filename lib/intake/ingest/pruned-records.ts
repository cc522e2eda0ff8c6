import { groupBy, maxOf } from '../../base/core/collections';
import type { ParsedRecord, StoredRecord } from '../../model/records/parsed-record';
import { newestOfEach } from '../../store/history/run-sql';
import type { WriteContext } from '../evidence/write-context';

/** `stored` are the records that share its run key. */
export type PrunedTest = (record: StoredRecord, stored: readonly StoredRecord[]) => boolean;

function timeOf({ start, end, seen }: ParsedRecord): number | null {
  return maxOf([start, end, seen]);
}

/**
 * Recognises the records that a prune has removed or would remove: those older than the retention horizon and than a
 * stored run of their job. A list of pruned records would grow for ever, which is what pruning is meant to stop.
 */
export async function findPruned(
  { q, portfolio, now }: WriteContext,
  records: readonly StoredRecord[],
  horizon: number | null,
): Promise<PrunedTest> {
  const isOld = (parsed: ParsedRecord | null): parsed is ParsedRecord =>
    parsed !== null && (timeOf(parsed) ?? Infinity) < (horizon ?? 0);
  if (!records.some(({ parsed }) => isOld(parsed))) return () => false;
  const newest = groupBy(
    await newestOfEach({ q, portfolio, now, cut: null, since: null }, 'job'),
    ({ project }) => project,
  );

  return ({ parsed }, stored) => {
    if (!isOld(parsed)) return false;
    const project = portfolio.projectId(parsed.project);
    const isOfKeptRun = stored.some(
      ({ parsed: other }) =>
        other &&
        portfolio.projectId(other.project) === project &&
        (other.isLineage || other.start === parsed.start || other.start === null),
    );
    const name = parsed.job && (portfolio.jobs.find(project, parsed.job)?.job ?? parsed.job);
    const jobs = (newest.get(project) ?? []).filter(({ job }) => name === null || job === name);
    return !isOfKeptRun && jobs.some(({ ts }) => ts >= (parsed.start ?? timeOf(parsed) ?? 0));
  };
}
