import type { Queries, Row } from '../../db/store';
import { chunks, indexBy, unique, uniqueBy } from '../collections';
import type { Portfolio } from '../portfolio/portfolio';
import { judgeRun } from '../rules/judge';
import { applyChange, diffRows } from './changes';
import { gatherFacts, type KeyedRun } from './facts';
import { findOffBusReaders, WRITE } from './io';
import { keysOf, type Keys } from './keys';
import { nextId } from './names';
import { busRows, ioRows, runRow, violationRows } from './rows';
import { loadRecords, runsOf, type RecordsByKey } from './stored-records';

export const KEYS_AT_ONCE = 2000;

/**
 * Makes the stored runs of these run keys agree with their records, and then those of every run whose verdict
 * depends on them. Ingest, a changed registry and new evidence all come through here, inside one write.
 */
export async function deriveRuns(q: Queries, portfolio: Portfolio, records: RecordsByKey): Promise<void> {
  const affected = await replaceRuns(q, portfolio, records);
  if (affected.length > 0) await judgeAgain(q, portfolio, affected);
}

export async function judgeAgain(q: Queries, portfolio: Portfolio, runIds: number[]): Promise<void> {
  const { runs } = q.t;
  const rows = await q.db.selectDistinct({ key: runs.runKey }).from(runs).where(q.among(runs.id, runIds));
  for (const part of chunks(rows, KEYS_AT_ONCE)) {
    await deriveRuns(
      q,
      portfolio,
      await loadRecords(
        q,
        portfolio,
        part.map(({ key }) => key),
      ),
    );
  }
}

/** Returns the other runs that the change bears on. */
async function replaceRuns(q: Queries, portfolio: Portfolio, records: RecordsByKey): Promise<number[]> {
  const { db, t } = q;
  const stored = await db.select().from(t.runs).where(q.among(t.runs.runKey, records.keys()));
  const storedIds = stored.map(({ id }) => id);
  const byUid = indexBy(stored, ({ uid }) => uid);
  let next = await nextId(q, t.runs);
  const runs = runsOf(records, portfolio).map((run): KeyedRun => ({
    id: byUid.get(run.uid)?.id ?? next++,
    run,
  }));
  const keys = await keysOf(
    q,
    runs.map(({ run }) => run),
  );

  const affected = await replaceIo(q, runs, storedIds, keys);
  const factsOf = await gatherFacts(q, portfolio, runs, keys);
  const rows: Row<'runs'>[] = [];
  const shown = runs.flatMap((keyed) => {
    const judged = judgeRun(factsOf(keyed));
    rows.push(runRow(keyed, keys, judged));
    return violationRows(keyed, keys, judged, portfolio);
  });

  const had = storedIds.length > 0;
  const storedBuses = had ? await db.select().from(t.runBuses).where(q.among(t.runBuses.run, storedIds)) : [];
  const storedShown = had
    ? await db.select().from(t.violations).where(q.among(t.violations.run, storedIds))
    : [];
  const buses = diffRows(
    storedBuses,
    runs.flatMap((keyed) => busRows(keyed, keys)),
    ({ run }) => run,
  );
  const violations = diffRows(
    storedShown,
    shown.map(({ violation }) => violation),
    ({ run }) => run,
  );
  await applyChange(
    q,
    t.runs,
    t.runs.id,
    diffRows(stored, rows, ({ id }) => id),
  );
  await applyChange(q, t.runBuses, t.runBuses.run, buses);
  await applyChange(q, t.violations, t.violations.run, violations);
  await addFindingKeys(
    q,
    shown.map(({ key }) => key),
  );

  const done = new Set([...storedIds, ...runs.map(({ id }) => id)]);
  return unique(affected).filter((id) => !done.has(id));
}

async function replaceIo(q: Queries, runs: KeyedRun[], storedIds: number[], keys: Keys): Promise<number[]> {
  const { runIo } = q.t;
  const stored =
    storedIds.length > 0 ? await q.db.select().from(runIo).where(q.among(runIo.run, storedIds)) : [];
  const change = diffRows(
    stored,
    runs.flatMap((keyed) => ioRows(keyed, keys)),
    ({ run }) => run,
  );
  const writers = (rows: Row<'runIo'>[]): number[] =>
    unique(
      rows
        .filter(({ role, path }) => role === WRITE && path !== null && !keys.paths.isNew(path))
        .map(({ run }) => run),
    );

  const before = await findOffBusReaders(q, writers(change.removed));
  await applyChange(q, runIo, runIo.run, change);
  return [...before, ...(await findOffBusReaders(q, writers(change.added)))];
}

async function addFindingKeys(q: Queries, keys: Row<'findingKeys'>[]): Promise<void> {
  if (keys.length === 0) return;
  const { findingKeys } = q.t;
  const wanted = uniqueBy(keys, ({ id }) => id);
  const held = await q.db
    .select({ id: findingKeys.id })
    .from(findingKeys)
    .where(
      q.among(
        findingKeys.id,
        wanted.map(({ id }) => id),
      ),
    );
  const known = new Set(held.map(({ id }) => id));
  await q.insertMany(
    findingKeys,
    wanted.filter(({ id }) => !known.has(id)),
  );
}
