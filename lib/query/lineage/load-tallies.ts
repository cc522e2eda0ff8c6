import { and, count, eq, isNotNull, max, sql } from 'drizzle-orm';
import type { Row } from '../../../db/store';
import { uniqueBy } from '../../base/core/collections';
import { integer, upToCutoff } from '../../store/history/run-sql';
import { decodeDatasets } from '../../store/rows/run-datasets';
import { READ, role, WRITE } from '../../store/rows/run-io';
import type { View } from '../../store/tower/view';

type Tally = Row<'lineageTallies'>;

/**
 * Names that do not fold make a dataset for each run. So of the datasets that a job has used only once, only its newest
 * reads and writes count, and those that are read.
 */
const NEWEST_USES = 100;

const keyOf = ({ job, role, dataset, bus }: Omit<Tally, 'runs' | 'last'>): string =>
  `${job} ${role} ${dataset} ${bus}`;

export async function loadTallies(view: View): Promise<Tally[]> {
  if (view.cut !== null) return countTallies(view);
  const { q } = view;
  const tallies = q.t.lineageTallies;
  const newest = (ofRole: number): Promise<Tally[]> =>
    q.rows(sql`
      select t.* from jobs j cross join lineage_tallies t
      where t.job = j.id and t.role = ${role(ofRole)} and t.last >= coalesce((
        select x.last from lineage_tallies x where x.job = j.id and x.role = ${role(ofRole)}
        order by x.last desc limit 1 offset ${integer(NEWEST_USES - 1)}), 0)`);
  const found = [
    ...(await q.db
      .select()
      .from(tallies)
      .where(sql`runs > 1`)),
    ...(await newest(READ)),
    ...(await newest(WRITE)),
  ];
  const read = new Set(found.flatMap((tally) => (tally.role === READ ? tally.dataset : [])));
  const writes =
    read.size > 0
      ? await q.db
          .select()
          .from(tallies)
          .where(and(q.among(tallies.dataset, read), eq(tallies.role, WRITE)))
      : [];
  return uniqueBy(found.concat(writes), keyOf);
}

/** Counts from the run rows, because the rollup cannot apply an `--at` cutoff. */
async function countTallies(view: View): Promise<Tally[]> {
  const { job, datasets, ts } = view.q.t.runs;
  const rows = await view.q.db
    .select({ job, datasets, runs: count(), last: max(ts) })
    .from(view.q.t.runs)
    .where(and(upToCutoff(view, ts), isNotNull(datasets)))
    .groupBy(job, datasets);
  const tallies = new Map<string, Tally>();
  for (const row of rows)
    for (const use of decodeDatasets(row.datasets)) {
      const fresh = { ...use, job: row.job, runs: 0, last: 0 };
      const tally = tallies.get(keyOf(fresh)) ?? fresh;
      tally.runs += row.runs;
      tally.last = Math.max(tally.last, row.last ?? 0);
      tallies.set(keyOf(tally), tally);
    }
  return [...tallies.values()];
}
