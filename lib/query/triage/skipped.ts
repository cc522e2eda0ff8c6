import { jobInWords } from '../../model/graph/job-graph';
import { toJobRef } from '../../store/history/run-sql';
import type { View } from '../../store/tower/view';
import type { ObservedJobs } from '../lineage/find-lineage';
import { NO_DETAILS, type Trouble } from './trouble';

/** The jobs whose last run was skipped. Each is a symptom if a failure upstream explains it, and else nothing. */
export function findSkipped({ portfolio }: View, { lastRuns }: ObservedJobs): Trouble[] {
  return [...lastRuns.values()]
    .filter(({ status, project }) => status === 'skipped' && portfolio.isLive(project))
    .map((run) => ({
      ...NO_DETAILS,
      kind: 'skipped',
      project: run.project,
      job: run.job,
      run,
      summary: `${jobInWords(toJobRef(run))} was skipped.`,
      detail: 'Its last run was skipped.',
      since: run.ts || null,
    }));
}
