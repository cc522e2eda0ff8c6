import { and, asc, desc, eq, gt, inArray, isNull, lt, or, sql } from 'drizzle-orm';
import { setImmediate } from 'node:timers/promises';
import type { Queries } from '../../../db/store';
import { SUCCEEDED } from '../../base/core/vocabulary';
import { toIso } from '../../base/time/format';
import { deriveRuns } from '../../intake/derive/derive-runs';
import { writeAndDerive } from '../../intake/derive/write-derived';
import { PRUNED_RUN } from '../../intake/evidence/attribute-entries';
import type { WriteContext } from '../../intake/evidence/write-context';
import { findRunViolations } from '../../query/findings/run-findings';
import { findFailedDescendants } from '../../store/history/children';
import { findFailingJobs } from '../../store/history/failing-jobs';
import { newestOfEach, selectRuns, type RunRow } from '../../store/history/run-sql';
import { nextId } from '../../store/rows/names';
import { findLatestWrites, LISTED } from '../../store/rows/run-io';
import { loadRecords, runsOf } from '../../store/rows/stored-records';
import { readMeta, writeMeta } from '../../store/tower/meta';
import type { Tower } from '../../store/tower/tower';
import { viewOf, type View } from '../../store/tower/view';
import { findBacklogRuns } from './backlog-runs';
import { sweep } from './sweep';

const RUNS_AT_ONCE = 2000;

export interface Pruned {
  before: string;
  pruned: number;
  /** Old runs that something still depends on. */
  kept: number;
}

/** Removes the runs that ended before a time, with their records, apart from those that today's answers depend on. */
export async function prune(
  tower: Tower,
  { olderThan, dryRun = false, at }: { olderThan: number; dryRun?: boolean; at?: string | undefined },
): Promise<Pruned> {
  const view = viewOf(tower);
  const { db, t } = view.q;
  const horizon = tower.moment({ at }).now - olderThan;
  const needed = await findNeeded(view, horizon);
  const result = { before: toIso(horizon), pruned: 0, kept: 0 };
  const { id, uid, runKey, ts, tsEnd, lastSeen } = t.runs;
  // A run with no time at all has no age.
  const isOld = and(
    gt(ts, 0),
    lt(ts, horizon),
    or(isNull(tsEnd), lt(tsEnd, horizon)),
    or(isNull(lastSeen), lt(lastSeen, horizon)),
  );

  for (let last = { ts: 0, id: 0 }; ;) {
    const rest = and(isOld, sql`${ts} >= ${last.ts}`, sql`(${ts}, ${id}) > (${last.ts}, ${last.id})`);
    const page = await db
      .select({ id, uid, runKey, ts })
      .from(t.runs)
      .where(rest)
      .orderBy(asc(ts), asc(id))
      .limit(RUNS_AT_ONCE);
    if (page.length === 0) break;
    last = page.at(-1) ?? last;
    const expired = page.filter((run) => !needed.has(run.id));
    result.pruned += expired.length;
    result.kept += page.length - expired.length;
    if (!dryRun && expired.length > 0)
      await writeAndDerive(tower, view.portfolio, (context) => remove(context, expired, horizon));
    tower.report({ task: 'Pruning runs', done: result.pruned, total: null });
    await setImmediate();
  }
  if (!dryRun && result.pruned > 0) await tower.store.write((q) => sweep(q, tower.dir, horizon));
  tower.report(null);
  return result;
}

/**
 * The runs of open incidents, each job's last success and last run, each bus's last write, each open finding's newest run, the runs behind each
 * backlog, and whatever supersedes their checksums.
 */
async function findNeeded(view: View, horizon: number): Promise<Set<number>> {
  const { q } = view;
  const { runs, runBuses, violations, runIo } = q.t;
  const succeeded = inArray(runs.status, [...SUCCEEDED]);
  const kept = [
    ...(await findIncidentRuns(view)),
    ...(await newestOfEach(view, 'job')),
    ...(await newestOfEach(view, 'job', succeeded)),
    ...(await newestOfEach(view, 'job', eq(runs.status, 'success'))),
  ].map(({ id }) => id);
  for (const bus of await q.db.select({ id: q.t.buses.id }).from(q.t.buses)) {
    kept.push(
      ...(
        await selectRuns(view, { bus: bus.id, where: and(gt(runBuses.writes, 0), succeeded), limit: 1 })
      ).map(({ id }) => id),
    );
  }
  for (const key of (await findRunViolations(view)).flatMap(({ isOpen, keys }) => (isOpen ? keys : []))) {
    const [newest] = await q.db
      .select({ run: violations.run })
      .from(violations)
      .where(eq(violations.finding, key))
      .orderBy(desc(violations.ts))
      .limit(1);
    if (newest) kept.push(newest.run);
  }

  const needed = new Set<number>();
  for (let fresh = kept.concat(await findBacklogRuns(view, horizon)); fresh.length > 0;) {
    for (const id of fresh) needed.add(id);
    const listed = await q.db
      .select({ path: runIo.path })
      .from(runIo)
      .where(and(q.among(runIo.run, fresh), eq(runIo.role, LISTED)));
    fresh = (
      await findLatestWrites(
        q,
        listed.flatMap(({ path }) => path ?? []),
      )
    )
      .map(({ run }) => run)
      .filter((id) => !needed.has(id));
  }
  return needed;
}

/** A failing job's newest failure with its failed children, and its first, which decides what is cause and what symptom. */
async function findIncidentRuns(view: View): Promise<RunRow[]> {
  const { job, ts } = view.q.t.runs;
  const failing = await findFailingJobs(view);
  const found = failing.map(({ run }) => run);
  const children = await findFailedDescendants(view, found);
  for (const { run, since } of failing)
    if (since < run.ts)
      found.push(...(await selectRuns(view, { where: and(eq(job, run.jobKey), eq(ts, since)) })));
  return found.concat([...children.values()].flat().map(({ row }) => row));
}

async function remove(
  context: WriteContext,
  expired: { id: number; uid: string; runKey: number }[],
  horizon: number,
): Promise<void> {
  const { q, portfolio } = context;
  const { records, entries } = q.t;
  const keys = expired.map(({ runKey }) => runKey);
  const uids = new Set(expired.map(({ uid }) => uid));
  const pruned = runsOf(await loadRecords(q, portfolio, keys), portfolio).flatMap((run) =>
    uids.has(run.uid) ? run.records : [],
  );
  await q.db.delete(records).where(
    q.among(
      records.id,
      pruned.flatMap(({ id }) => id ?? []),
    ),
  );
  await q.db
    .update(entries)
    .set({ run: PRUNED_RUN })
    .where(
      q.among(
        entries.run,
        expired.map(({ id }) => id),
      ),
    );
  await writeMeta(q, 'prunedBefore', Math.max(horizon, (await readMeta(q, 'prunedBefore')) ?? 0));
  await rewindForwarding(q);
  await deriveRuns(context, await loadRecords(q, portfolio, keys));
}

/** The ids of pruned records can be reused, and a new record must not count as already sent to a server. */
async function rewindForwarding(q: Queries): Promise<void> {
  const marks = await readMeta(q, 'forwarded');
  if (!marks) return;
  const last = (await nextId(q, q.t.records)) - 1;
  for (const [, mark] of marks) mark.record = Math.min(mark.record, last);
  await writeMeta(q, 'forwarded', marks);
}
