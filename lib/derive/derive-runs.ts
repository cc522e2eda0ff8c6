import type { Queries, Row } from '../../db/store';
import { chunks, indexBy, unique, uniqueBy } from '../collections';
import { accountAgain } from '../evidence/account';
import { Files } from '../evidence/files';
import { gatherEvidence } from '../evidence/gather';
import type { Examined } from '../evidence/settle-checksums';
import { judgeRun } from '../rules/judge';
import { applyChange, diffRows, type Change } from './changes';
import { gatherFacts } from './facts';
import { findLatestListers, findOffBusReaders, findWatchers, LISTED, WRITE } from './io';
import { keysOf, withEvidenceKeys, type Keys } from './keys';
import { markRows } from './marks';
import { nextId } from './names';
import { updateRollups } from './rollups';
import { busRows, ioRows, runRow, violationRows } from './rows';
import { loadRecords, runsOf, type RecordsByKey } from './stored-records';
import type { Work } from './work';

export const KEYS_AT_ONCE = 2000;
const DERIVED_AT_ONCE = 500;

/**
 * Makes the stored runs of these run keys agree with their records, and then those of every run whose verdict
 * depends on them. Ingest, a changed registry and new evidence all come through here, inside one write.
 */
export async function deriveRuns(work: Work, records: RecordsByKey): Promise<void> {
  // In parts, so that what each makes is garbage before the collector has to move it.
  for (const part of chunks([...records], DERIVED_AT_ONCE))
    await judgeAgain(work, await replaceRuns(work, new Map(part)));
}

export async function judgeAgain(work: Work, runIds: number[]): Promise<void> {
  const { q, portfolio } = work;
  const { runs } = q.t;
  // It ends, because a run that is judged again unchanged bears on no other.
  for (let pending = runIds; pending.length > 0;) {
    const rows = await q.db
      .selectDistinct({ key: runs.runKey })
      .from(runs)
      .where(q.among(runs.id, new Set(pending)));
    const affected: number[][] = [];
    for (const part of chunks(rows, DERIVED_AT_ONCE)) {
      affected.push(
        await replaceRuns(
          work,
          await loadRecords(
            q,
            portfolio,
            part.map(({ key }) => key),
          ),
        ),
      );
    }
    pending = affected.flat();
  }
}

/** Returns the runs that the change bears on. */
async function replaceRuns(work: Work, records: RecordsByKey): Promise<number[]> {
  const { q, portfolio } = work;
  const { t } = q;
  const stored = await q.db.select().from(t.runs).where(q.among(t.runs.runKey, records.keys()));
  const storedIds = stored.map(({ id }) => id);
  const byUid = indexBy(stored, ({ uid }) => uid);
  let next = await nextId(q, t.runs);

  const placed = runsOf(records, portfolio);
  const files = new Files(q, portfolio.layout, work);
  const ownKeys = await keysOf(q, placed);
  const evidence = await gatherEvidence(q, portfolio, placed, ownKeys, files);
  const runs = placed.map(
    (run, at) => ({ id: byUid.get(run.uid)?.id ?? next++, run, evidence: evidence[at] }) as Examined,
  );
  const keys = await withEvidenceKeys(q, ownKeys, evidence, portfolio.layout);

  const freshIo = runs.flatMap((one) => ioRows(one, keys, portfolio.layout));
  const io = diffRows(await storedOf(q, 'runIo', storedIds), freshIo, ({ run }) => run);
  // A late start leaves a run's writes as they were, yet decides between writers that ended together.
  const restarted = new Set(
    runs.flatMap(({ id, run }) => ((byUid.get(run.uid)?.ts ?? run.ts) === run.ts ? [] : id)),
  );
  const reordered = freshIo.filter(({ run }) => restarted.has(run));
  const neighbours = [
    ...(await replaceIo(q, io, keys)),
    ...(await findLatestListers(q, sharedPaths(reordered, keys))),
  ];
  const factsOf = await gatherFacts(q, portfolio, runs, keys, files);
  const rows: Row<'runs'>[] = [];
  const shown = runs.flatMap((one) => {
    const judged = judgeRun(factsOf(one));
    rows.push(runRow(one, keys, judged));
    return violationRows(one, keys, judged, portfolio);
  });

  const runChange = diffRows(stored, rows, ({ id }) => id);
  const buses = diffRows(
    await storedOf(q, 'runBuses', storedIds),
    runs.flatMap((one) => busRows(one, keys)),
    ({ run }) => run,
  );
  const violations = diffRows(
    await storedOf(q, 'violations', storedIds),
    shown.map(({ violation }) => violation),
    ({ run }) => run,
  );
  await applyChange(q, t.runs, t.runs.id, runChange);
  await applyChange(q, t.runBuses, t.runBuses.run, buses);
  await applyChange(q, t.violations, t.violations.run, violations);
  await updateRollups(q, { runs: runChange, buses, violations }, work.now);
  await markRows(q, runChange, io);
  await addFindingKeys(
    q,
    shown.map(({ key }) => key),
  );

  const watchers = await findWatchers(q, await files.save());
  const done = new Set([...storedIds, ...runs.map(({ id }) => id)]);
  const others = unique([...neighbours, ...watchers]).filter((id) => !done.has(id));
  const writes = [...io.removed, ...freshIo].filter(({ role }) => role === WRITE);
  const accounted = await accountAgain(work, {
    runs: [...runChange.runs, ...io.runs],
    runKeys: [...records.keys()],
    items: writes.flatMap(({ item }) => (item === null || keys.items.isNew(item) ? [] : item)),
    paths: sharedPaths(writes, keys),
  });
  return [...others, ...accounted];
}

async function storedOf<N extends 'runIo' | 'runBuses' | 'violations'>(
  q: Queries,
  name: N,
  runs: number[],
): Promise<Row<N>[]> {
  if (runs.length === 0) return [];
  const table = q.t[name as 'runIo' | 'runBuses' | 'violations'];
  return (await q.db.select().from(table).where(q.among(table.run, runs))) as Row<N>[];
}

/** Returns the runs that read a changed write off-bus, or that answered for its checksum, before or after. */
async function replaceIo(q: Queries, change: Change<Row<'runIo'>>, keys: Keys): Promise<number[]> {
  const writers = (rows: Row<'runIo'>[]): number[] =>
    unique(sharedWrites(rows, keys).flatMap(({ role, run }) => (role === WRITE ? run : [])));
  const paths = sharedPaths([...change.removed, ...change.added], keys);

  const before = [
    ...(await findOffBusReaders(q, writers(change.removed))),
    ...(await findLatestListers(q, paths)),
  ];
  await applyChange(q, q.t.runIo, q.t.runIo.run, change);
  return [
    ...before,
    ...(await findOffBusReaders(q, writers(change.added))),
    ...(await findLatestListers(q, paths)),
  ];
}

/** The writes to a path that something else may name too. */
function sharedWrites(rows: Row<'runIo'>[], keys: Keys): Row<'runIo'>[] {
  return rows.filter(
    ({ role, path }) => (role === WRITE || role === LISTED) && path !== null && !keys.paths.isNew(path),
  );
}

function sharedPaths(rows: Row<'runIo'>[], keys: Keys): number[] {
  return unique(sharedWrites(rows, keys).map(({ path }) => path as number));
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
