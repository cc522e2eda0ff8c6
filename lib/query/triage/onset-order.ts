import { compareText } from '../../base/core/collections';
import type { Dependencies } from '../../model/graph/dependencies';
import { jobId, type JobGraph } from '../../model/graph/job-graph';
import { jobOf, keyOf, type Trouble } from './trouble';

/** Oldest first. Of troubles that began together, the one upstream comes first, and a job's before its project's. */
export function inOrderOfOnset(
  troubles: readonly Trouble[],
  projects: Dependencies,
  jobs: JobGraph,
): Trouble[] {
  const projectRanks = projects.ranks();
  const projectRank = ({ project }: Trouble): number =>
    project === null ? projectRanks.size : (projectRanks.get(project) ?? 0);
  const byProject = troubles.toSorted(
    (a, b) =>
      projectRank(a) - projectRank(b) ||
      Number(a.job === null) - Number(b.job === null) ||
      compareText(keyOf(a), keyOf(b)),
  );

  // A link between jobs is the better evidence, so the linked jobs trade places among themselves to follow it.
  const linked = troubles.flatMap((trouble) => jobOf(trouble) ?? []).filter((job) => jobs.isLinked(job));
  const jobRanks = new Map(jobs.inRunOrder(linked).map((job, rank) => [jobId(job), rank]));
  const jobRank = (trouble: Trouble): number => {
    const job = jobOf(trouble);
    return (job && jobRanks.get(jobId(job))) ?? -1;
  };
  const byJob = byProject.filter((trouble) => jobRank(trouble) >= 0).sort((a, b) => jobRank(a) - jobRank(b));
  let next = 0;
  return byProject
    .map((trouble) => (jobRank(trouble) >= 0 ? (byJob[next++] ?? trouble) : trouble))
    .sort((a, b) => (a.since ?? 0) - (b.since ?? 0));
}
