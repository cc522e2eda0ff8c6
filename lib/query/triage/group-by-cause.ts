import { append } from '../../base/core/collections';
import { wholeBus, type DatasetKey } from '../../model/graph/datasets';
import type { Dependencies, Reach } from '../../model/graph/dependencies';
import type { Edge } from '../../model/shapes/buses';
import type { JobRef } from '../../model/shapes/common';
import type { View } from '../../store/tower/view';
import type { ObservedJobs } from '../lineage/find-lineage';
import { demandOf, mayWriteBus, Stoppage } from '../lineage/stoppage';
import { hasWrittenSince } from './failures';
import { inOrderOfOnset } from './onset-order';
import { isIncident, jobOf, jobsOf, type Cause, type Trouble } from './trouble';

/** How data flows, between projects over buses and between jobs over datasets. */
export interface Flow {
  edges: readonly Edge[];
  projects: Dependencies;
  observed: ObservedJobs;
}

/** A failed, lost or missed run, which may explain later troubles downstream. */
interface Blocker {
  trouble: Trouble;
  project: string;
  reach: Reach;
  stoppage: Stoppage;
}

/**
 * Groups troubles into root causes, each with its symptoms. Along the flow of data only an earlier trouble can explain a
 * later one. A trouble is never put under one of its own symptoms, so no cycle can cause a loop.
 */
export async function groupByCause(
  view: View,
  troubles: readonly Trouble[],
  flow: Flow,
): Promise<Map<Cause, Trouble[]>> {
  const sorted = inOrderOfOnset(troubles, flow.projects, flow.observed.graph);
  const explainedBy = new Map<Trouble, Trouble>();
  const rootOf = (trouble: Trouble): Trouble => {
    let root = trouble;
    for (let next = explainedBy.get(root); next; next = explainedBy.get(root)) root = next;
    return root;
  };
  for (const trouble of sorted)
    if (trouble.relative && rootOf(trouble.relative) !== trouble) explainedBy.set(trouble, trouble.relative);

  const explainer = explainerFor(view, flow);
  const blockers: Blocker[] = [];
  for (const trouble of sorted) {
    const explains = explainer(trouble);
    for (const blocker of explainedBy.has(trouble) ? [] : blockers) {
      if (rootOf(blocker.trouble) === trouble || !(await explains(blocker))) continue;
      explainedBy.set(trouble, blocker.trouble);
      break;
    }
    const { project, kind, since } = trouble;
    if (project === null || kind === 'violation' || kind === 'skipped') continue;
    const stoppage = new Stoppage(
      view.portfolio,
      flow.observed,
      jobsOf(trouble, flow.observed.graph),
      since ?? 0,
    );
    blockers.push({ trouble, project, reach: flow.projects.reach(project), stoppage });
  }

  const causes = sorted.filter(isIncident).filter((trouble) => !explainedBy.has(trouble));
  const incidents = new Map<Trouble, Trouble[]>(causes.map((cause) => [cause, []]));
  for (const trouble of sorted) if (explainedBy.has(trouble)) append(incidents, rootOf(trouble), trouble);
  return incidents as Map<Cause, Trouble[]>;
}

/** For a trouble, the test of whether an earlier one explains it. */
function explainerFor(
  view: View,
  { edges, observed }: Flow,
): (trouble: Trouble) => (earlier: Blocker) => Promise<boolean> {
  const writes = new Set(
    edges
      .filter(({ direction }) => direction === 'write')
      .map(({ project_id, bus }) => `${bus}\0${project_id}`),
  );
  return (trouble) => {
    const { kind, project, bus, needs } = trouble;
    const jobs = jobsOf(trouble, observed.graph);
    const demand = demandOf(observed.graph, jobs, datasetsNeeded(trouble, jobs, observed));
    // Where a job's own datasets are known, they and not its project's buses say what it waits for.
    const goesByProject = trouble.job === null || !jobs.some((job) => observed.graph.hasEdges(job));
    return async ({ trouble: earlier, project: stopped, reach, stoppage }) => {
      if (stoppage.missingWrite(demand)) return true;
      if (kind === 'stale') return reach('bus', bus ?? '');
      if (kind === 'missed')
        return isSameMiss(earlier, trouble) || (goesByProject && reach('project', project ?? ''));
      const job = jobOf(earlier);
      const isFed = (name: string): boolean =>
        writes.has(`${name}\0${stopped}`) && (!job || mayWriteBus(observed, job, name));
      for (const needed of needs.buses.filter(isFed))
        if (!(await hasWrittenSince(view, stopped, needed, earlier.since ?? 0))) return true;
      return false;
    };
  };
}

/** A project that stops takes its jobs with it. A job that stops first does not explain why the rest follow. */
function isSameMiss(earlier: Trouble, later: Trouble): boolean {
  if (earlier.kind !== 'missed' || earlier.project !== later.project) return false;
  return earlier.job === null || (later.job === null && earlier.since === later.since);
}

/** A run that fails early lists only some of its inputs, so those of its job count too. A lost run waits for nothing. */
function datasetsNeeded(
  { kind, bus, needs }: Trouble,
  jobs: readonly JobRef[],
  { graph }: ObservedJobs,
): DatasetKey[] {
  if (kind === 'lost' || kind === 'violation') return [];
  if (kind === 'stale') return [wholeBus(bus)];
  const usual = jobs.flatMap((job) => graph.edgesOf(job, 'read'));
  return [...needs.datasets, ...usual.map(({ dataset }) => dataset)];
}
