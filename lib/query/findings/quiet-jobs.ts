import { and, desc, eq, gte, inArray, lte, sql, type SQL } from 'drizzle-orm';
import { compareText, maxOf } from '../../base/core/collections';
import { OWN_PROJECT, SUCCEEDED } from '../../base/core/vocabulary';
import { DAY } from '../../base/time/format';
import { pacer } from '../../base/time/pacer';
import { allowance, RECENT_RUNS } from '../../model/declarations/due-times';
import { scheduleOf } from '../../model/declarations/schedule';
import { QUIET_DAYS } from '../../model/rules/each/job-gone-quiet';
import type { QuietJob } from '../../model/rules/facts';
import {
  FEWEST_RUNS,
  findClockwork,
  USUAL_HISTORY,
  type Clockwork,
} from '../../model/run/clockwork/clockwork';
import { futureLimit, hasStatus, integer, statusNow, type RunRow } from '../../store/history/run-sql';
import { cachedHistory, type CachedSpan } from '../../store/tower/history-cache';
import type { View } from '../../store/tower/view';

/** A job's history is this many runs. A frequent job's is `USUAL_HISTORY` long, but at most `MOST_RUNS`. */
const USUAL_RUNS = 40;
const MOST_RUNS = 1500;
/** A monthly job that has left out a month before is due four months after its last run at most. */
const OLDEST_LAST_RUN = (QUIET_DAYS + 4 * 31) * DAY;

interface Candidate extends Omit<QuietJob, 'clockwork'> {
  key: number;
  grace: number;
}

interface Habit extends Pick<Candidate, 'lastStart' | 'zone'> {
  /** The id of its latest run. */
  lastRun: number;
  clockwork: Clockwork | null;
  usualDuration: number;
}

interface Habits extends CachedSpan {
  byJob: Map<number, Habit>;
}

/** The jobs without a schedule that ran like clockwork, and are overdue. */
export async function findQuietJobs(view: View, lastRuns: ReadonlyMap<string, RunRow>): Promise<QuietJob[]> {
  const { portfolio, now } = view;
  const candidates = await findCandidates(view);
  if (candidates.length === 0) return [];
  const habits = await loadHabits(view, candidates);
  const overdue = candidates.flatMap((candidate) => {
    const { clockwork, usualDuration = 0 } = habits.get(candidate.key) ?? {};
    if (!clockwork) return [];
    const late = now - clockwork.expectedBy;
    if (late <= candidate.grace + usualDuration || late > QUIET_DAYS * DAY) return [];
    // A project's schedule watches its job only until other jobs meet that schedule in the job's place.
    const isCovered =
      scheduleOf(portfolio.projects.get(candidate.project) ?? {}, portfolio.config.timezone) &&
      (lastRuns.get(candidate.project)?.ts ?? 0) < clockwork.due;
    return isCovered ? [] : { ...candidate, clockwork };
  });
  if (overdue.length === 0) return [];
  const keys = overdue.map(({ key }) => key);
  const running = await findRunning(view, keys);
  const waiting = await findWaitingForParents(
    view,
    keys.flatMap((key) => habits.get(key)?.lastRun ?? []),
  );
  return overdue
    .filter(({ key }) => !running.has(key) && !waiting.has(key))
    .sort((a, b) => a.clockwork.due - b.clockwork.due || compareText(a.job, b.job));
}

const isCounted = (view: View): SQL | undefined =>
  and(gte(view.q.t.runs.ts, 1), lte(view.q.t.runs.ts, view.cut ?? futureLimit(view)));

/** Two index look-ups for each job rule out those that have few runs, or are plainly on time. */
async function findCandidates(view: View): Promise<Candidate[]> {
  const { q, portfolio, now } = view;
  const { runs, jobs, projects } = q.t;
  const startBefore = (newer: number): SQL => sql`(
    select ${runs.ts} from ${runs} where ${and(eq(runs.job, jobs.id), isCounted(view))}
    order by ${runs.ts} desc limit 1 offset ${integer(newer)})`;
  const rows = await q.rows<{ key: number; project: string; job: string; last: number; earlier: number }>(sql`
    select ${jobs.id} as key, ${projects.name} as project, ${jobs.name} as job,
      ${startBefore(0)} as last, ${startBefore(FEWEST_RUNS - 1)} as earlier
    from ${jobs} join ${projects} on ${projects.id} = ${jobs.scope}
    where ${startBefore(FEWEST_RUNS - 1)} is not null`);
  return rows.flatMap(({ key, project, job, last, earlier }) => {
    const entry = portfolio.jobs.find(project, job);
    if (entry?.schedule || project === OWN_PROJECT || !portfolio.isLive(project)) return [];
    const grace = entry?.grace ?? portfolio.config.grace;
    // Half the mean gap, because a weekend may lie among those runs.
    const usualSilence = Math.max(grace, (last - earlier) / (FEWEST_RUNS - 1) / 2);
    if (now - last <= usualSilence || now - last > OLDEST_LAST_RUN) return [];
    const zone = entry?.timezone ?? portfolio.projects.get(project)?.timezone ?? portfolio.config.timezone;
    return { key, project, job, zone, grace, lastStart: last };
  });
}

/** A silent job's history does not change, so a server reads it once. */
async function loadHabits(view: View, candidates: readonly Candidate[]): Promise<Map<number, Habit>> {
  const { byJob } = await cachedHistory<Habits>(view, 'habits', async (cached, since) => {
    const habits = new Map<number, Habit>();
    const pace = pacer();
    for (const candidate of candidates) {
      const known = cached?.byJob.get(candidate.key);
      const isValid =
        known?.lastStart === candidate.lastStart && known.zone === candidate.zone && known.lastStart < since;
      habits.set(candidate.key, isValid ? known : await loadHabit(view, candidate));
      await pace();
    }
    return { start: 0, byJob: habits };
  });
  return byJob;
}

async function loadHabit(view: View, { key, lastStart, zone }: Candidate): Promise<Habit> {
  const { db, t } = view.q;
  const { id, ts, tsEnd, job } = t.runs;
  const latest = (limit: number, from = 0): Promise<{ id: number; ts: number; tsEnd: number | null }[]> =>
    db
      .select({ id, ts, tsEnd })
      .from(t.runs)
      .where(and(eq(job, key), gte(ts, from), isCounted(view)))
      .orderBy(desc(ts))
      .limit(limit);
  let runs = await latest(USUAL_RUNS);
  const from = lastStart - USUAL_HISTORY;
  if ((runs[USUAL_RUNS - 1]?.ts ?? 0) > from) runs = await latest(MOST_RUNS, from);
  const lastSeen = Math.max(lastStart, maxOf(runs.map((run) => run.tsEnd)) ?? 0);
  const durations = runs.slice(0, RECENT_RUNS).map((run) => run.tsEnd && Math.max(0, run.tsEnd - run.ts));
  return {
    lastStart,
    zone,
    lastRun: runs[0]?.id ?? 0,
    clockwork: findClockwork(runs.map((run) => run.ts).reverse(), lastSeen, zone),
    usualDuration: allowance(0, durations),
  };
}

async function findRunning(view: View, keys: readonly number[]): Promise<Set<number>> {
  const { db, t, among } = view.q;
  const rows = await db
    .selectDistinct({ job: t.runs.job })
    .from(t.runs)
    .where(and(hasStatus(view, ['running']), among(sql`${t.runs.job} + 0`, keys), isCounted(view)));
  return new Set(rows.map(({ job }) => job));
}

/** A job that runs inside a parent run is left to its parent, unless the parent has succeeded without it. */
async function findWaitingForParents(view: View, lastRuns: readonly number[]): Promise<Set<number>> {
  const { q } = view;
  const { runs } = q.t;
  const rows = await q.rows<{ job: number }>(sql`
    select r.job from runs r join runs p on p.run_key = r.parent and p.job <> r.job
    where ${q.among(sql`r.id`, lastRuns)} and not exists (
      select 1 from ${runs} where ${runs.job} = p.job and ${runs.ts} > r.ts
        and ${and(isCounted(view), inArray(statusNow(view), [...SUCCEEDED]))})`);
  return new Set(rows.map(({ job }) => job));
}
