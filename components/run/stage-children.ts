import { FAILED, type Status } from '@/lib/base/core/vocabulary';
import { toIso } from '@/lib/base/time/format';
import type { RunDetail, Stage } from '@/lib/model/shapes/runs';

type Descendant = RunDetail['descendants'][number];

/** One of a run's own stages, or a run below it. */
export interface Step extends Stage {
  child?: Descendant;
}

export function hasFailed({ status }: { status: Status }): boolean {
  return status === 'lost' || FAILED.includes(status);
}

/** Names such as `dag.task` repeat the parent's, which the indentation already shows. */
function ownName(job: string, parent: string): string {
  return job.startsWith(`${parent}.`) && job.length > parent.length + 1 ? job.slice(parent.length + 1) : job;
}

export function childSteps({ job, descendants }: Pick<RunDetail, 'job' | 'descendants'>): Step[] {
  const jobAtDepth = [job];
  return descendants.map((child) => {
    const { ts, duration_ms, status, depth } = child;
    jobAtDepth[depth] = child.job;
    const isOpen = status === 'running' || status === 'lost';
    // An ended run with no duration has one known time, which is drawn as its end.
    const times =
      ts !== null && duration_ms !== null
        ? { ts_start: ts, ts_end: toIso(Date.parse(ts) + duration_ms) }
        : { ts_start: isOpen ? ts : null, ts_end: isOpen ? null : ts };
    return {
      name: ownName(child.job, jobAtDepth[depth - 1] ?? job),
      status,
      source_status: null,
      ...times,
      child,
    };
  });
}

/** Keeps tree order, but moves each branch that holds a failure before its siblings. */
export function failedBranchesFirst(descendants: readonly Descendant[]): Descendant[] {
  const branches: Descendant[][] = [];
  for (const run of descendants) {
    const open = branches.at(-1);
    if (open?.[0] && run.depth > open[0].depth) open.push(run);
    else branches.push([run]);
  }
  return branches
    .sort((a, b) => Number(b.some(hasFailed)) - Number(a.some(hasFailed)))
    .flatMap((branch) => [...branch.slice(0, 1), ...failedBranchesFirst(branch.slice(1))]);
}
