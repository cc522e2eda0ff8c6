import { groupBy, uniqueBy } from '../../base/core/collections';
import { DAY } from '../../base/time/format';
import { wholeBus, type DatasetKey } from '../../model/graph/datasets';
import { jobId, type JobEdge, type JobGraph } from '../../model/graph/job-graph';
import type { Portfolio } from '../../model/portfolio/portfolio';
import type { JobRef } from '../../model/shapes/common';
import type { ObservedJobs } from './find-lineage';

/**
 * A job that succeeds this long into a stoppage shows that the work goes on without it. Otherwise a forgotten or muted
 * failure would swallow every later one downstream, and their alerts.
 */
const OUTLIVED_AFTER = DAY;

/** What some jobs need. */
export interface Demand {
  readers: readonly JobRef[];
  /** The writes that meet the need, by `jobId`, without the readers' own. */
  writes: Map<string, JobEdge[]>;
}

export function demandOf(graph: JobGraph, readers: readonly JobRef[], needs: readonly DatasetKey[]): Demand {
  const distinct = uniqueBy(needs, ({ path, bus, project }) => `${project}\0${bus}\0${path}`);
  const writes = groupBy(new Set(distinct.flatMap((dataset) => graph.usesOf(dataset, 'write'))), ({ job }) =>
    jobId(job),
  );
  for (const job of readers) writes.delete(jobId(job));
  return { readers, writes };
}

/** False only for a job that has succeeded, is not known to write the bus, and leaves that to another of its project. */
export function mayWriteBus({ graph, lastSuccesses }: ObservedJobs, job: JobRef, bus: string): boolean {
  const writers = graph
    .usesOf(wholeBus(bus), 'write')
    .filter((write) => write.job.project_id === job.project_id);
  return (
    writers.length === 0 ||
    !lastSuccesses.has(jobId(job)) ||
    writers.some((write) => write.job.job === job.job)
  );
}

/**
 * What some jobs have held up since they stopped: their outputs, and those of the live jobs downstream that have not
 * succeeded since. A job that has succeeded since has written anew, so the trouble does not pass through it.
 */
export class Stoppage {
  private stalled: Set<string> | undefined;

  constructor(
    private readonly portfolio: Portfolio,
    private readonly observed: Pick<ObservedJobs, 'graph' | 'lastSuccesses'>,
    private readonly jobs: readonly JobRef[],
    private readonly since: number,
  ) {}

  /** The write that the readers have waited for in vain, if there is one. */
  missingWrite({ readers, writes }: Demand): JobEdge | null {
    if (writes.size === 0 || readers.some((job) => this.hasSucceeded(job, this.since + OUTLIVED_AFTER)))
      return null;
    const { graph } = this.observed;
    const stalled = (this.stalled ??= graph.reach(
      this.jobs,
      'downstream',
      (job) => this.portfolio.isLive(job.project_id) && !this.hasSucceeded(job),
    ));
    for (const [id, ofJob] of writes) {
      const missing =
        stalled.has(id) &&
        ofJob.find((write) => !graph.writesOf(write.dataset).some((other) => this.makesUpFor(other, write)));
      if (missing) return missing;
    }
    return null;
  }

  private hasSucceeded(job: JobRef, after = this.since): boolean {
    return (this.observed.lastSuccesses.get(jobId(job))?.ts ?? -1) > after;
  }

  /**
   * Another job has written the same dataset since: a backfill in the same project, or in time a successor anywhere. In
   * a partitioned dataset, a sibling probably wrote another partition.
   */
  private makesUpFor(other: JobEdge, missing: JobEdge): boolean {
    const isBackfill =
      other.job.project_id === missing.job.project_id && !missing.dataset.path?.includes('=*');
    const after = this.since + (isBackfill ? 0 : OUTLIVED_AFTER);
    return other !== missing && other.last > after && this.hasSucceeded(other.job, after);
  }
}
