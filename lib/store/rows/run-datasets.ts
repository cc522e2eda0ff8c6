import { and, desc, eq, lte, sql } from 'drizzle-orm';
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

/** The start of the job's newest run that has this dataset, searching back from `last`. */
export async function findLastUse(
  { db, t: { runs } }: Queries,
  edge: Row<'lineageTallies'>,
): Promise<number> {
  const hasDataset = sql`(' ' || ${runs.datasets} || ' ') like ${`% ${encodeOne(edge)} %`}`;
  const [run] = await db
    .select({ ts: runs.ts })
    .from(runs)
    .where(and(eq(runs.job, edge.job), lte(runs.ts, edge.last), hasDataset))
    .orderBy(desc(runs.ts))
    .limit(1);
  return run?.ts ?? 0;
}
