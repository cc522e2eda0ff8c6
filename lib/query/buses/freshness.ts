import { and, gt, inArray, sql } from 'drizzle-orm';
import { groupBy, indexBy, isPresent, maxOf } from '../../base/core/collections';
import { RUN_RECORDS_BUS, SUCCEEDED } from '../../base/core/vocabulary';
import type { Edge } from '../../model/shapes/buses';
import {
  futureLimit,
  hasStatus,
  integer,
  newestFirst,
  newestOfEach,
  noLaterThanSeen,
  notInFuture,
  runsById,
  selectRuns,
  statusNow,
  upToCutoff,
  type RunRow,
} from '../../store/history/run-sql';
import { jobsWith } from '../../store/rows/job-traits';
import { lookUpNames } from '../../store/rows/names';
import { role, WRITE } from '../../store/rows/run-io';
import type { View } from '../../store/tower/view';
import { findWriterSchedules, nextWrite, type DueWrite, type WriterSchedules } from './writer-schedules';

export interface Freshness {
  /** The run's time, not the import's, so that importing old runs does not make a bus fresh. */
  lastWrite: number | null;
  lastRun: RunRow | null;
  within: number | null;
  /** Only with `fresh_within: schedule`. */
  writers: WriterSchedules | null;
  next: DueWrite | null;
  /** When it goes or went stale without another write. */
  staleAt: number | null;
  stale: boolean | null;
}

/** How many of the newest runs to compare. Runs are indexed by start, but an earlier run may have ended later. */
const OVERLAPPING_RUNS = 20;

const endOf = (view: View, run: RunRow): number => noLaterThanSeen(view, run, run.tsEnd ?? run.ts);

/**
 * Finds the freshness of these buses together. A declared writer's `empty_success` run counts as a write.
 */
export async function findFreshness(
  view: View,
  buses: readonly string[],
  edges: readonly Edge[],
): Promise<(bus: string) => Freshness> {
  const wanted = new Set(buses);
  const writing = edges.filter(
    ({ bus, direction, declared }) => wanted.has(bus) && direction === 'write' && declared,
  );
  const writers = groupBy(writing, ({ bus }) => bus);
  const writes = await lastWrites(view, buses);
  const streamed = await streamedWrites(view);
  const idle = await lastIdleRuns(view, writing);
  const schedules = await findWriterSchedules(view, buses, edges);
  const anyRuns = wanted.has(RUN_RECORDS_BUS)
    ? await selectRuns(view, { where: notInFuture(view, view.q.t.runs.ts), limit: OVERLAPPING_RUNS })
    : [];

  return (bus) => {
    const runs =
      bus === RUN_RECORDS_BUS
        ? anyRuns
        : [writes.get(bus), ...(writers.get(bus) ?? []).map(({ project_id }) => idle.get(project_id))].filter(
            isPresent,
          );
    const times = runs.map((run) => ({ run, time: endOf(view, run) })).concat(streamed.get(bus) ?? []);
    const lastWrite = maxOf(times.map(({ time }) => time)) || null;
    const lastRun = times.find(({ time }) => time === lastWrite)?.run ?? null;
    const setting = view.portfolio.buses.get(bus)?.fresh_within;
    const within = typeof setting === 'number' ? setting : null;
    const scheduled = schedules.get(bus) ?? null;
    const next =
      scheduled && lastRun && lastWrite !== null
        ? nextWrite(scheduled, Math.min(lastRun.ts, lastWrite), lastWrite)
        : null;
    const staleAt = within === null || lastWrite === null ? (next?.staleAt ?? null) : lastWrite + within;
    const stale = staleAt === null ? null : view.now > staleAt;
    return { lastWrite, lastRun, within, writers: scheduled, next, staleAt, stale };
  };
}

/** Whether a lack of writes would be noticed. */
export function isMonitored({ within, writers, next, lastWrite }: Freshness): boolean {
  return within !== null || next !== null || (lastWrite === null && writers?.problem === null);
}

/** The buses that have a `fresh_within`. */
export function watchedBuses({ portfolio }: View): string[] {
  return [...portfolio.buses].filter(([, bus]) => bus.fresh_within !== undefined).map(([name]) => name);
}

async function lastWrites(view: View, names: readonly string[]): Promise<Map<string, RunRow | undefined>> {
  const { q } = view;
  const { runs, runBuses, buses } = q.t;
  const keys = await lookUpNames(q, 'buses', names);
  const wrote = and(
    gt(runBuses.writes, 0),
    inArray(statusNow(view), [...SUCCEEDED]),
    upToCutoff(view, runBuses.ts),
    notInFuture(view, runBuses.ts),
  );
  const found = await q.rows<{ bus: string; run: number | null }>(sql`
    select ${buses.name} as bus, (
      select id from (
        select ${runs.id}, ${runs.ts}, ${runs.uid}, coalesce(${view.cut === null ? runs.lastSeen : runs.tsEnd}, ${runs.tsEnd}, ${runs.ts}) as ended
        from ${runBuses} join ${runs} on ${runs.id} = ${runBuses.run}
        where ${runBuses.bus} = ${buses.id} and ${wrote}
        order by ${sql.join(newestFirst(q, runBuses.ts), sql`, `)} limit ${integer(OVERLAPPING_RUNS)}) latest
      order by ended desc, ts desc, uid desc limit 1) as run
    from ${buses} where ${q.among(buses.id, keys.all())}`);
  const rows = indexBy(
    await runsById(
      view,
      found.flatMap(({ run }) => run ?? []),
    ),
    ({ id }) => id,
  );
  return new Map(found.map(({ bus, run }) => [bus, rows.get(run ?? 0)]));
}

/** By bus, what continuous jobs have reported writing in their latest runs, which need not have ended. */
async function streamedWrites(view: View): Promise<Map<string, { run: RunRow; time: number }[]>> {
  const { q } = view;
  const jobs = await jobsWith(q, 'continuousJobs');
  if (jobs.length === 0) return new Map();
  const rows = await q.rows<{ bus: string; run: number; ts: number }>(sql`
    select b.name as bus, io.run, io.ts from jobs j cross join run_io io cross join buses b
    where ${q.among(sql`j.id`, jobs)} and io.role = ${role(WRITE)} and io.counts = 1 and b.id = io.bus and io.run in (
      select r.id from runs r where r.job = j.id and r.ts <= ${integer(view.cut ?? futureLimit(view))}
      order by r.ts desc limit ${integer(OVERLAPPING_RUNS)})`);
  const runs = indexBy(
    await runsById(
      view,
      rows.map(({ run }) => run),
    ),
    ({ id }) => id,
  );
  const writes = rows.flatMap(({ bus, run: id, ts }) => {
    const run = runs.get(id);
    // Only a run's last report is stored, so at an earlier `--at` the run counts as writing just then.
    return run ? { bus, run, time: noLaterThanSeen(view, run, Math.min(ts, view.cut ?? Infinity)) } : [];
  });
  return groupBy(writes, ({ bus }) => bus);
}

async function lastIdleRuns(view: View, writing: readonly Edge[]): Promise<Map<string, RunRow>> {
  const projects = await lookUpNames(
    view.q,
    'projects',
    writing.map(({ project_id }) => project_id),
  );
  const runs = await newestOfEach(
    view,
    'project',
    and(hasStatus(view, ['empty_success']), notInFuture(view, view.q.t.runs.ts)),
    projects.all(),
  );
  return indexBy(runs, ({ project }) => project);
}
