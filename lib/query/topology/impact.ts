import { CodedError, invalidInput } from '../../base/core/errors';
import { typoNotice } from '../../base/text/nearest';
import { capitalise } from '../../base/text/words';
import type { TimeOptions } from '../../base/time/moment';
import { wholeBus } from '../../model/graph/datasets';
import { Dependencies } from '../../model/graph/dependencies';
import { jobId, type JobGraph } from '../../model/graph/job-graph';
import type { JobRef } from '../../model/shapes/common';
import type { Impact } from '../../model/shapes/triage';
import type { Tower } from '../../store/tower/tower';
import { viewOf } from '../../store/tower/view';
import { findJob, findLineage } from '../lineage/find-lineage';
import { findTopology } from './edges';

/** The projects and jobs upstream and downstream of a project or a bus. A name that is both means the project. */
export async function getImpact(
  tower: Tower,
  name: string,
  options: TimeOptions & { job?: string | undefined } = {},
): Promise<Impact> {
  const view = viewOf(tower, options);
  const { portfolio } = view;
  const { edges, lastRuns, buses } = await findTopology(view);
  const project = portfolio.projectId(name);
  const kind =
    portfolio.projects.has(project) ||
    lastRuns.has(project) ||
    portfolio.jobs.all.some((job) => job.project === project)
      ? 'project'
      : 'bus';
  const id = kind === 'project' ? project : portfolio.busName(name);
  if (kind === 'bus' && !buses.includes(id)) {
    const known = [...portfolio.projects.keys(), ...lastRuns.keys(), ...buses];
    const typo = typoNotice('project or bus', name, known);
    throw new CodedError('not-found', typo ? capitalise(typo) : `No project or bus is named "${name}".`);
  }
  const graph = new Dependencies(edges, portfolio.dependencies);
  const blocking = new Dependencies(edges, portfolio.blockingDependencies);
  const [upstream, downstream] = [graph.upstream(id, kind), graph.downstream(id, kind)];
  const without = (all: string[], some: string[]): string[] => {
    const excluded = new Set(some);
    return all.filter((one) => !excluded.has(one));
  };
  const optional = {
    upstream: without(upstream, blocking.upstream(id, kind)),
    downstream: without(downstream, blocking.downstream(id, kind)),
  };
  const observed = await findLineage(view);
  if (kind === 'bus' && options.job !== undefined)
    throw invalidInput('job', `${id} is a bus, and has no jobs`);
  const job =
    options.job === undefined ? null : findJob(view, observed, { project_id: id, job: options.job });
  const own = kind === 'project' ? observed.graph.jobsOf(id) : [];
  const jobs =
    kind === 'bus' ? jobsAroundBus(observed.graph, id) : jobsAround(observed.graph, job ? [job] : own);
  const linked_jobs = own.filter((one) => observed.graph.isLinked(one)).length;
  return { id, kind, job: job?.job ?? null, linked_jobs, upstream, downstream, optional, jobs };
}

function jobsAround(graph: JobGraph, own: JobRef[]): Impact['jobs'] {
  const ids = new Set(own.map(jobId));
  return {
    upstream: graph.withUpstream(own).filter((job) => !ids.has(jobId(job))),
    downstream: graph.downstream(own),
  };
}

function jobsAroundBus(graph: JobGraph, bus: string): Impact['jobs'] {
  const users = (direction: 'read' | 'write'): JobRef[] =>
    graph.usesOf(wholeBus(bus), direction).map(({ job }) => job);
  return { upstream: graph.withUpstream(users('write')), downstream: graph.inRunOrder(users('read')) };
}
