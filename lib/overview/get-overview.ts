import { and, count, eq } from 'drizzle-orm';
import { decodeVerdicts } from '../rules/judge';
import { FAILED_OR_LOST, findFailingJobs } from '../runs/failing-jobs';
import {
  between,
  countByStatus,
  hasStatus,
  selectRuns,
  statusNow,
  STRIP_RUNS,
  toRef,
  viewOf,
  type View,
} from '../runs/run-sql';
import { readRuns, toRun, toRuns } from '../runs/to-run';
import type { Overview } from '../shapes/overview';
import { isoOrNull } from '../time/format';
import { describeWindow, windowStart, type TimeOptions } from '../time/moment';
import { Dependencies } from '../topology/dependencies';
import { findTopology } from '../topology/edges';
import type { Tower } from '../tower';
import { INVARIANT_TITLES, INVARIANTS, VERDICTS, type Verdict } from '../vocabulary';

const RECENT_FAILURES = 10;

export async function getOverview(tower: Tower, options: TimeOptions = {}): Promise<Overview> {
  const view = viewOf(tower, options);
  const { runs } = view.q.t;
  const { edges, lastRuns } = await findTopology(view);
  const failed = and(hasStatus(view, FAILED_OR_LOST), between(view, runs.ts, windowStart(view)));
  const registered = [...view.portfolio.projects.keys()];
  return {
    window: describeWindow(view),
    ...(await tallyWindow(view)),
    failing: await describeFailing(view, new Dependencies(edges, view.portfolio.dependencies)),
    recent_failures: await toRuns(view, await selectRuns(view, { where: failed, limit: RECENT_FAILURES })),
    projects: { registered: registered.length, silent: registered.filter((id) => !lastRuns.has(id)) },
  };
}

async function tallyWindow(view: View): Promise<Pick<Overview, 'runs' | 'invariants'>> {
  const { db, t } = view.q;
  const status = statusNow(view);
  const rows = await db
    .select({ status, verdicts: t.runs.verdicts, runs: count() })
    .from(t.runs)
    .where(between(view, t.runs.ts, windowStart(view)))
    .groupBy(status, t.runs.verdicts);
  const invariants = INVARIANTS.map((invariant) => {
    const counts = Object.fromEntries(VERDICTS.map((verdict) => [verdict, 0])) as Record<Verdict, number>;
    for (const row of rows)
      counts[decodeVerdicts(row.verdicts, view.now, row.status === 'running')[invariant]] += row.runs;
    return { invariant, title: INVARIANT_TITLES[invariant], counts };
  });
  return { runs: countByStatus(rows), invariants };
}

async function describeFailing(view: View, dependencies: Dependencies): Promise<Overview['failing']> {
  const jobs = await findFailingJobs(view);
  const full = await readRuns(
    view,
    jobs.map(({ run }) => run),
  );
  const failing: Overview['failing'] = [];
  for (const { run, streak, since, lastSuccess } of jobs) {
    const strip = await selectRuns(view, { where: eq(view.q.t.runs.job, run.jobKey), limit: STRIP_RUNS });
    failing.push({
      run: toRun(view, run, full.get(run.uid)),
      streak,
      since: isoOrNull(since),
      last_success: lastSuccess && toRef(lastSuccess),
      last_runs: strip.reverse().map(toRef),
      downstream: dependencies.downstream(run.project),
    });
  }
  return failing.sort((a, b) => b.downstream.length - a.downstream.length);
}
