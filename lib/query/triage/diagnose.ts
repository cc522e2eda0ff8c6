import { and, eq } from 'drizzle-orm';
import { isoOrNull } from '../../base/time/format';
import { Dependencies } from '../../model/graph/dependencies';
import type { ResolvedRun } from '../../model/run/resolve';
import type { RunDetail } from '../../model/shapes/runs';
import { FAILED_OR_LOST } from '../../store/history/failing-jobs';
import { findRecovery } from '../../store/history/recovery';
import {
  equalsUnindexed,
  hasStatus,
  newestFirstUnindexed,
  selectRuns,
  toJobRef,
  toRef,
  type RunRow,
} from '../../store/history/run-sql';
import { errorLine, readRuns } from '../../store/history/to-run';
import type { View } from '../../store/tower/view';
import { findLineage } from '../lineage/find-lineage';
import { findTopology } from '../topology/edges';
import { compareRuns } from './changes';
import { lastSuccessBefore, traceCauses } from './trace-causes';

type Diagnosis = NonNullable<RunDetail['diagnosis']>;

/** Comparing errors means parsing records, so only this many of a job's latest failures are compared. */
const FAILURES_COMPARED = 500;

/** For a failed or lost run: what caused it, what it blocks, what changed, and how often it has happened. */
export async function diagnose(view: View, row: RunRow, run: ResolvedRun): Promise<Diagnosis | null> {
  if (!FAILED_OR_LOST.includes(row.status)) return null;
  const { edges } = await findTopology(view);
  const success = await lastSuccessBefore(view, row);
  const successRun = success && (await readRuns(view, [success])).get(success.uid);
  const recovery = await findRecovery(view, row);
  const observed = await findLineage(view);
  const chain = await traceCauses(view, row, edges, observed);
  const children = chain.filter(
    ({ via }, at) => via === 'child' && chain.slice(at).every((link) => link.via === 'child'),
  );
  const { portfolio } = view;
  return {
    causes: chain.flatMap(({ run: cause, bus, error }) => (bus === null ? [] : { run: cause, bus, error })),
    cause_chain: chain,
    is_current: recovery === null,
    recovered_by: recovery ? toRef(recovery) : null,
    downstream: new Dependencies(edges, portfolio.blockingDependencies)
      .downstream(row.project)
      .filter((id) => portfolio.isLive(id)),
    affected_jobs: observed.graph
      .downstream([toJobRef(row), ...children.map((link) => link.run)])
      .filter(({ project_id }) => portfolio.isLive(project_id)),
    last_success: success && toRef(success),
    changes: successRun ? compareRuns(successRun, run) : [],
    occurrences: await countOccurrences(view, row, run),
  };
}

/** The run's error with numbers, ids and paths masked, because those differ between occurrences. */
function signature(run: ResolvedRun | undefined): string {
  return (run ? (errorLine(run) ?? run.status) : '').replace(/(?<=: .*)\S*[\d/]\S*/g, '#');
}

async function countOccurrences(
  view: View,
  row: RunRow,
  run: ResolvedRun,
): Promise<Diagnosis['occurrences']> {
  const { project, job } = view.q.t.runs;
  const where = and(
    eq(project, row.projectKey),
    hasStatus(view, FAILED_OR_LOST),
    equalsUnindexed(job, row.jobKey),
  );
  const rows = await selectRuns(view, {
    where,
    order: newestFirstUnindexed(view.q),
    limit: FAILURES_COMPARED,
  });
  const full = await readRuns(view, rows);
  const own = signature(run);
  const same = rows.filter(({ uid }) => signature(full.get(uid)) === own);
  return {
    count: Math.max(1, same.length),
    is_exact: rows.length < FAILURES_COMPARED,
    first: isoOrNull(Math.min(same.at(-1)?.ts ?? row.ts, row.ts)),
    last: isoOrNull(same[0]?.ts ?? row.ts),
  };
}
