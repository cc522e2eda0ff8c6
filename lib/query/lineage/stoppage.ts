import { DAY } from '../../base/time/format';
import type { DatasetKey } from '../../model/graph/datasets';
import { jobId, type JobEdge } from '../../model/graph/job-graph';
import type { JobRef } from '../../model/shapes/common';
import type { ObservedJobs } from './find-lineage';

/** A reader that succeeds this long after the last failed attempt can do without the stopped job. */
const OUTLIVED_AFTER = DAY;

/**
 * What some jobs have held up since they stopped: their outputs, and those of the jobs downstream that have not
 * succeeded since. A job that has succeeded since has written anew, so the trouble does not pass through it.
 */
export class Stoppage {
  private stalled: Set<string> | undefined;

  constructor(
    private readonly observed: Pick<ObservedJobs, 'graph' | 'lastSuccesses'>,
    private readonly jobs: readonly JobRef[],
    private readonly since: number,
    private readonly lastAttempt: number,
  ) {}

  /** The write that `readers` have waited for in vain, if any of these datasets has one. */
  missingWrite(needs: readonly DatasetKey[], readers: readonly JobRef[]): JobEdge | null {
    // Otherwise a forgotten failure would swallow every later one downstream, and their alerts.
    if (
      needs.length === 0 ||
      readers.some((job) => this.hasSucceeded(job, this.lastAttempt + OUTLIVED_AFTER))
    )
      return null;
    const { graph } = this.observed;
    const stalled = (this.stalled ??= graph.reach(this.jobs, 'downstream', (job) => !this.hasSucceeded(job)));
    const own = new Set(readers.map(jobId));
    for (const dataset of needs) {
      const writes = graph.usesOf(dataset, 'write');
      const missing = writes.find(
        (write) =>
          stalled.has(jobId(write.job)) &&
          !own.has(jobId(write.job)) &&
          !writes.some((other) => this.makesUpFor(other, write)),
      );
      if (missing) return missing;
    }
    return null;
  }

  private hasSucceeded(job: JobRef, after = this.since): boolean {
    return (this.observed.lastSuccesses.get(jobId(job))?.ts ?? -1) > after;
  }

  /** Another job of the project, such as a backfill, has written the same dataset since. */
  private makesUpFor(other: JobEdge, missing: JobEdge): boolean {
    return (
      other !== missing &&
      other.dataset === missing.dataset &&
      other.job.project_id === missing.job.project_id &&
      other.last > this.since &&
      this.hasSucceeded(other.job)
    );
  }
}
