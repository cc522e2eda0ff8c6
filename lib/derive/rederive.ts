import { and, asc, eq, gt, lte } from 'drizzle-orm';
import { setImmediate as breathe } from 'node:timers/promises';
import type { Queries, Row, Store } from '../../db/store';
import { raiseRevision, readMeta, writeMeta } from '../meta';
import { resolveIn } from '../portfolio/paths';
import type { Portfolio } from '../portfolio/portfolio';
import type { Dialect } from '../records/dialect';
import { runKeyOf } from '../runs/identity';
import type { Progress } from '../shapes/overview';
import { canonicalJson } from '../text/hash';
import { deriveRuns, KEYS_AT_ONCE } from './derive-runs';
import { loadRecords, readContext, readStored } from './stored-records';
import { startWork, type Work } from './work';

const LAST_KEY = 2 ** 47;

/**
 * Judges every stored run by this portfolio, unless that is done. It commits page by page, so that the dashboard
 * keeps answering and an interrupted pass goes on where it stopped.
 */
export async function rederive(
  store: Store,
  portfolio: Portfolio,
  now: number,
  report: (progress: Progress) => void,
): Promise<void> {
  const { fingerprint } = portfolio;
  const state = await readMeta(store.read, 'derived');
  if (state?.fingerprint === fingerprint && state.cursor === null) return;

  for (let first = true; ; first = false) {
    const cursor = await store.write(
      async (q) => {
        const held = await readMeta(q, 'derived');
        if (held?.fingerprint === fingerprint)
          return held.cursor === null ? null : derivePage(startWork(q, portfolio, now), held.cursor);
        // Another process has started over with a newer registry.
        if (!first) return null;
        await updateDialects(q, portfolio);
        return derivePage(startWork(q, portfolio, now), -1);
      },
      { isBulk: !first },
    );
    if (cursor === null) return;
    // Run keys are hashes, so the cursor tells the share that is done.
    report({
      task: 'Judging stored runs by the new registry',
      done: Math.floor((100 * cursor) / LAST_KEY),
      total: 100,
    });
    await breathe();
  }
}

async function derivePage(work: Work, after: number): Promise<number | null> {
  const { q, portfolio } = work;
  const { records, runs } = q.t;
  const page = await q.db
    .selectDistinct({ key: records.runKey })
    .from(records)
    .where(gt(records.runKey, after))
    .orderBy(asc(records.runKey))
    .limit(KEYS_AT_ONCE);
  const cursor = page.length < KEYS_AT_ONCE ? null : (page.at(-1)?.key ?? null);
  // A changed mapping can leave runs whose records now have another key.
  const held = await q.db
    .selectDistinct({ key: runs.runKey })
    .from(runs)
    .where(and(gt(runs.runKey, after), lte(runs.runKey, cursor ?? LAST_KEY)));
  await deriveRuns(
    work,
    await loadRecords(
      q,
      portfolio,
      [...page, ...held].map(({ key }) => key),
    ),
  );
  await writeMeta(q, 'derived', { fingerprint: portfolio.fingerprint, cursor });
  await raiseRevision(q);
  return cursor;
}

/** A file's records follow an edit to its source's mapping, also when the file itself is gone. */
async function updateDialects(q: Queries, portfolio: Portfolio): Promise<void> {
  const { origins } = q.t;
  const rekeyed = new Map<number, Row<'origins'>>();
  for (const origin of await q.db.select().from(origins).where(eq(origins.isFile, 1))) {
    const current = portfolio.sources.dialectOf(resolveIn(portfolio.dir, origin.name));
    if (current === null) continue;
    const held = JSON.parse(origin.dialect) as Dialect;
    const dialect = canonicalJson({ ...current, project: current.project ?? held.project });
    if (dialect === origin.dialect) continue;
    await q.db.update(origins).set({ dialect, position: null }).where(eq(origins.id, origin.id));
    if (held.map ?? current.map) rekeyed.set(origin.id, { ...origin, dialect });
  }
  if (rekeyed.size > 0) await rekeyRecords(q, portfolio, rekeyed);
}

async function rekeyRecords(
  q: Queries,
  portfolio: Portfolio,
  origins: Map<number, Row<'origins'>>,
): Promise<void> {
  const { records } = q.t;
  for (let after = 0; ;) {
    const page = await q.db
      .select()
      .from(records)
      .where(and(gt(records.id, after), q.among(records.origin, origins.keys())))
      .orderBy(asc(records.id))
      .limit(KEYS_AT_ONCE);
    if (page.length === 0) return;
    for (const record of page) {
      const { name, dialect } = origins.get(record.origin) as Row<'origins'>;
      const reading = readStored(record.body, readContext(portfolio, name, JSON.parse(dialect) as Dialect));
      if (reading)
        await q.db
          .update(records)
          .set({ runKey: runKeyOf(reading.runId) })
          .where(eq(records.id, record.id));
      after = record.id;
    }
  }
}
