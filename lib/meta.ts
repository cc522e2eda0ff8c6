import { eq } from 'drizzle-orm';
import type { Queries } from '../db/store';
import type { IndexState } from './evidence/run-evidence';
import type { Declarations } from './portfolio/load';

/** Small facts about the store as a whole. */
interface Meta {
  /** The portfolio that the runs were derived with. `cursor` is the last run key done, while that is under way. */
  derived: { fingerprint: string; cursor: number | null };
  /** The last declarations that could be read. */
  declarations: Declarations;
  /** Rises with every write that changes what users see. */
  revision: number;
  indexes: [bus: string, state: IndexState][];
  lastScan: { at: number; notices: string[] };
}

export async function readMeta<K extends keyof Meta>({ db, t }: Queries, key: K): Promise<Meta[K] | null> {
  const [row] = await db.select({ value: t.meta.value }).from(t.meta).where(eq(t.meta.key, key));
  return row ? (JSON.parse(row.value) as Meta[K]) : null;
}

export async function writeMeta<K extends keyof Meta>(
  { db, t }: Queries,
  key: K,
  data: Meta[K],
): Promise<void> {
  const value = JSON.stringify(data);
  await db.insert(t.meta).values({ key, value }).onConflictDoUpdate({ target: t.meta.key, set: { value } });
}

export async function raiseRevision(q: Queries): Promise<void> {
  await writeMeta(q, 'revision', ((await readMeta(q, 'revision')) ?? 0) + 1);
}
