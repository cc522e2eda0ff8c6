import { and, desc, eq, gt, gte, inArray, lte, sql, type Column, type SQL } from 'drizzle-orm';
import type { Queries } from '../../../db/store';
import { groupBy } from '../../base/core/collections';
import { FAILED, STATUSES, type Status } from '../../base/core/vocabulary';
import { DAY, isoOrNull } from '../../base/time/format';
import type { Moment } from '../../base/time/moment';
import type { JobRef, RunRef, StatusCounts } from '../../model/shapes/common';
import type { View } from '../tower/view';

/** Inlined, because PostgreSQL cannot group by an expression that has a parameter. */
export function integer(value: number): SQL {
  return sql.raw(String(Math.floor(value)));
}

/** An equality that cannot use an index. It keeps the planner from choosing an index that spans a long history. */
export function equalsUnindexed(column: Column, key: number): SQL {
  return sql`${column} + 0 = ${key}`;
}

/**
 * A run's status at the report's time. A run that ended after the `--at` cutoff is running, and a running run that has
 * been silent for longer than its job's or the portfolio's `lost_after` is lost.
 */
export function statusNow({ q, now, cut, portfolio }: View): SQL<Status> {
  const { status, tsEnd, lastSeen, lostAfter } = q.t.runs;
  const endedLater = cut === null ? sql`` : sql`when ${tsEnd} > ${integer(cut)} then 'running'`;
  const silentSince = sql`${integer(now)} - coalesce(${lostAfter}, ${integer(portfolio.config.lost_after)})`;
  return sql<Status>`(case ${endedLater} when ${status} = 'running' and ${lastSeen} < ${silentSince} then 'lost' else ${status} end)`;
}

export function hasStatus(view: View, statuses: readonly Status[]): SQL {
  const now = inArray(statusNow(view), [...statuses]);
  if (view.cut !== null && statuses.includes('running')) return now;
  // Filter by the stored status too, because that column is indexed.
  const stored = new Set<Status>(statuses.includes('lost') ? [...statuses, 'running'] : statuses);
  return and(hasStoredStatus(view.q, [...stored]), now) as SQL;
}

/** The status indexes are partial and exclude successes. A query can use them only if it repeats their condition. */
export function hasStoredStatus({ t }: Queries, statuses: readonly Status[]): SQL {
  const isIndexed = statuses.includes('success') ? undefined : sql`${t.runs.status} <> 'success'`;
  return and(inArray(t.runs.status, [...statuses]), isIndexed) as SQL;
}

/** Excludes rows after the `--at` cutoff, if there is one. */
export function upToCutoff({ cut }: Moment, ts: Column): SQL | undefined {
  return cut === null ? undefined : lte(ts, cut);
}

/**
 * A run dated after this limit is listed, but is not its project's last run and refreshes no bus. Up to the limit a
 * wrong time zone is likely, and the run counts from its arrival: see `noLaterThanSeen`.
 */
export function futureLimit({ now }: Moment): number {
  return now + DAY;
}

export function notInFuture(moment: Moment, ts: Column): SQL {
  return lte(ts, futureLimit(moment));
}

export function between(moment: Moment, ts: Column, from: number | null): SQL | undefined {
  return and(from === null ? undefined : gte(ts, from), upToCutoff(moment, ts));
}

/** Newest first, in an order that does not depend on when the records arrived. */
export function newestFirst({ t }: Queries, ts: Column | SQL = t.runs.ts): SQL[] {
  return [desc(ts), desc(sql`coalesce(${t.runs.tsEnd}, 0)`), desc(t.runs.uid)];
}

/** The order of `newestFirst` without the time index, for a selective filter whose own index plus a sort is faster. */
export function newestFirstUnindexed(q: Queries): SQL[] {
  return newestFirst(q, sql`${q.t.runs.ts} + 0`);
}

export interface RunRow {
  id: number;
  uid: string;
  runKey: number;
  runId: string;
  projectKey: number;
  jobKey: number;
  project: string;
  job: string;
  status: Status;
  ts: number;
  tsStart: number | null;
  /** Also null if the run ended after the `--at` cutoff. */
  tsEnd: number | null;
  /** The end time, regardless of the cutoff. */
  storedEnd: number | null;
  /** See `lastSeenOf`. */
  lastSeen: number | null;
  verdicts: string;
}

export interface RunSelection {
  where?: SQL | undefined;
  /** Only runs that read or wrote this bus. */
  bus?: number | undefined;
  order?: SQL[];
  limit?: number;
}

export async function selectRuns(view: View, { where, bus, order, limit }: RunSelection): Promise<RunRow[]> {
  const { db, t } = view.q;
  const { id, uid, runKey, runId, ts, tsStart, lastSeen, verdicts } = t.runs;
  const fields = {
    ...{ id, uid, runKey, runId, ts, tsStart, lastSeen, verdicts },
    projectKey: t.runs.project,
    jobKey: t.runs.job,
    project: sql<string>`${t.projects.name}`,
    job: sql<string>`${t.jobs.name}`,
    status: statusNow(view),
    storedEnd: t.runs.tsEnd,
  };
  const time = bus === undefined ? ts : t.runBuses.ts;
  const base = db.select(fields).from(t.runs).$dynamic();
  const query = (
    bus === undefined
      ? base
      : base.innerJoin(t.runBuses, and(eq(t.runBuses.run, id), eq(t.runBuses.bus, bus)))
  )
    .leftJoin(t.projects, eq(t.projects.id, t.runs.project))
    .leftJoin(t.jobs, eq(t.jobs.id, t.runs.job))
    .where(and(where, upToCutoff(view, time)))
    .orderBy(...(order ?? newestFirst(view.q, time)));
  const rows = await (limit === undefined ? query : query.limit(limit));
  return rows.map((row) => ({ ...row, tsEnd: row.status === 'running' ? null : row.storedEnd }));
}

export function runsById(view: View, ids: Iterable<number>): Promise<RunRow[]> {
  return selectRuns(view, { where: view.q.among(view.q.t.runs.id, new Set(ids)) });
}

/**
 * The newest matching run of each project or job, or only of those in `keys`. A run dated after `futureLimit` is chosen
 * only if it failed or no other run matches.
 */
export async function newestOfEach(
  view: View,
  owner: 'project' | 'job',
  where?: SQL,
  keys?: Iterable<number>,
): Promise<RunRow[]> {
  const { q } = view;
  const { runs } = q.t;
  const owners = owner === 'project' ? q.t.projects : q.t.jobs;
  const newest = (also?: SQL): SQL => sql`(
    select ${runs.id} from ${runs} where ${and(eq(runs[owner], owners.id), where, upToCutoff(view, runs.ts), also)}
    order by ${sql.join(newestFirst(q), sql`, `)} limit 1)`;
  const counts = sql`(${runs.ts} + 0 <= ${futureLimit(view)} or ${inArray(runs.status, [...FAILED])})`;
  const found = await q.rows<{ id: number | null }>(sql`
    select coalesce(${newest(counts)}, ${newest(gt(runs.ts, futureLimit(view)))}) as id
    from ${owners} ${keys ? sql`where ${q.among(owners.id, new Set(keys))}` : sql``}`);
  return runsById(
    view,
    found.flatMap(({ id }) => id ?? []),
  );
}

/** The newest runs of each of these jobs, newest first. */
export async function latestOfJobs(view: View, jobs: readonly number[], limit: number): Promise<RunRow[]> {
  const { q } = view;
  const { runs } = q.t;
  const found = await q.rows<{ id: number }>(sql`
    select r.id from jobs j cross join runs r
    where ${q.among(sql`j.id`, jobs)} and r.job = j.id and r.ts <= ${integer(view.cut ?? Number.MAX_SAFE_INTEGER)}
      and r.ts >= coalesce((
        select ${runs.ts} from ${runs} where ${and(sql`${runs.job} = j.id`, upToCutoff(view, runs.ts))}
        order by ${runs.ts} desc limit 1 offset ${integer(limit - 1)}), 0)`);
  const rows = await runsById(
    view,
    found.map(({ id }) => id),
  );
  return [...groupBy(rows, ({ jobKey }) => jobKey).values()].flatMap((ofJob) => ofJob.slice(0, limit));
}

/** A time that the run states, but no later than its record arrived. A report with `--at` goes by stated times. */
export function noLaterThanSeen({ cut }: Moment, { lastSeen }: RunRow, stated: number): number {
  return cut === null ? Math.min(stated, lastSeen ?? Infinity) : stated;
}

export function durationOf({ tsStart, tsEnd }: RunRow): number | null {
  return tsStart === null || tsEnd === null || tsEnd < tsStart ? null : tsEnd - tsStart;
}

export function toRef(row: RunRow): RunRef {
  const { uid, runId, project, job, status, ts } = row;
  return {
    id: uid,
    run_id: runId,
    project_id: project,
    job,
    status,
    ts: isoOrNull(ts),
    duration_ms: durationOf(row),
  };
}

export function toJobRef({ project, job }: Pick<RunRow, 'project' | 'job'>): JobRef {
  return { project_id: project, job };
}

export function countByStatus(rows: Iterable<{ status: Status; runs: number }>): StatusCounts {
  const counts = Object.fromEntries(STATUSES.map((status) => [status, 0])) as StatusCounts;
  for (const { status, runs } of rows) counts[status] += runs;
  return counts;
}

/** How many recent runs a status strip shows. */
export const STRIP_RUNS = 30;
