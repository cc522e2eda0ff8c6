import { and, desc, eq, lte, sql, type SQL } from 'drizzle-orm';
import type { Queries, Row } from '../../../db/store';
import { unique } from '../../base/core/collections';
import { READ, WRITE } from './run-io';

// `runs.datasets` lists a run's datasets as text, such as `r12.3 w14.0`: the role, the dataset's key and the bus's key.
// Nothing looks a run up by its dataset, so a table and its indexes would only slow every write.

/** A key is 0 where there is no path, or no bus. */
export type RunDataset = Pick<Row<'lineageTallies'>, 'role' | 'dataset' | 'bus'>;

function encodeOne({ role, dataset, bus }: RunDataset): string {
  return `${role === READ ? 'r' : 'w'}${dataset}.${bus}`;
}

export function encodeDatasets(datasets: readonly RunDataset[]): string | null {
  return unique(datasets.map(encodeOne)).sort().join(' ') || null;
}

export function decodeDatasets(text: string | null): RunDataset[] {
  if (text === null) return [];
  return text.split(' ').map((word) => {
    const dot = word.indexOf('.');
    return {
      role: word[0] === 'r' ? READ : WRITE,
      dataset: Number(word.slice(1, dot)),
      bus: Number(word.slice(dot + 1)),
    };
  });
}

const RUNS_AT_ONCE = 200;

/**
 * Returns a search for the start of a job's newest run that has a dataset. Each job's runs are read once, newest first
 * and only as far as needed, because one changed run can ask about thousands of datasets.
 */
export function lastUseFinder({
  db,
  t: { runs },
}: Queries): (edge: Row<'lineageTallies'>) => Promise<number> {
  const searches = new Map<number, { starts: Map<string, number>; next: SQL | undefined | null }>();
  return async (edge) => {
    const search = searches.get(edge.job) ?? { starts: new Map<string, number>(), next: undefined };
    searches.set(edge.job, search);
    const wanted = encodeOne(edge);
    while (!search.starts.has(wanted) && search.next !== null) {
      const page = await db
        .select({ id: runs.id, ts: runs.ts, datasets: runs.datasets })
        .from(runs)
        .where(and(eq(runs.job, edge.job), search.next))
        .orderBy(desc(runs.ts), desc(runs.id))
        .limit(RUNS_AT_ONCE);
      for (const { ts, datasets } of page)
        for (const word of datasets?.split(' ') ?? [])
          if (!search.starts.has(word)) search.starts.set(word, ts);
      const last = page[RUNS_AT_ONCE - 1];
      search.next = last
        ? and(lte(runs.ts, last.ts), sql`(${runs.ts}, ${runs.id}) < (${last.ts}, ${last.id})`)
        : null;
    }
    return search.starts.get(wanted) ?? 0;
  };
}
