import { append, groupBy } from '@/lib/base/core/collections';
import { allReaders, datasetUsers } from '@/lib/model/graph/dataset-users';
import type { JobRef } from '@/lib/model/shapes/common';
import type { Lineage } from '@/lib/model/shapes/lineage';
import type { Incident } from '@/lib/model/shapes/triage';
import { isViolation } from '../overview/trouble';
import { jobNodeId } from '../url/search-params';
import { jobHealth, type Health } from './health';
import {
  connect,
  flowLine,
  node,
  nodeId,
  nodesOf,
  reach,
  type Network,
  type NetworkNode,
  type Side,
} from './network';

function jobNode(job: JobRef, health: Health | null): NetworkNode {
  return { id: jobNodeId(job), kind: 'job', name: job.job, project: job.project_id, health };
}

/** Lines lead from a job to a dataset and on to its readers, as they do through a bus. */
export function buildJobNetwork(lineage: Lineage, incidents: readonly Incident[]): Network {
  const blockers = new Map<string, Incident[]>();
  // A broken rule stops no work.
  for (const incident of incidents.filter((one) => !isViolation(one)))
    for (const job of incident.affected_jobs) append(blockers, jobNodeId(job), incident);

  const datasets = new Map(
    [...datasetUsers(lineage)].map(([name, users]) => [nodeId('dataset', name), users]),
  );
  const lines = [];
  const linked = new Set<string>();
  for (const [id, users] of datasets) {
    const [writers, readers] = [users.writers.map(jobNodeId), allReaders(users).map(jobNodeId)];
    // A job that reads what it wrote itself is linked to no other by that.
    for (const job of writers) {
      lines.push(flowLine(job, id));
      if (readers.some((other) => other !== job)) linked.add(job);
    }
    for (const job of readers) {
      lines.push(flowLine(id, job));
      if (writers.some((other) => other !== job)) linked.add(job);
    }
  }

  const projects = [...groupBy(lineage.jobs, ({ project_id }) => project_id)];
  const nodes = [
    ...lineage.jobs.map((job) => jobNode(job, jobHealth(job, blockers.has(jobNodeId(job))))),
    ...projects.map(([project]) => node('project', project, null)),
    ...lineage.datasets.map(({ name }) => node('dataset', name, null)),
  ];
  return {
    ...connect(nodes, lines),
    lineage: {
      jobs: new Map(lineage.jobs.map((job) => [jobNodeId(job), job])),
      members: new Map(projects.map(([project, jobs]) => [nodeId('project', project), jobs.map(jobNodeId)])),
      datasets,
      edges: groupBy(lineage.edges, jobNodeId),
      blockers,
      linked,
    },
  };
}

/** The jobs on one side of a job or a project, nearest first. A project's own job counts if another job leads to it. */
export function jobsAround(network: Network, id: string, side: Side): NetworkNode[] {
  const steps = reach(network, id, side);
  const back = network[side === 'upstream' ? 'downstream' : 'upstream'];
  const follows = (job: string): boolean =>
    (back.get(job) ?? []).some((dataset) =>
      back.get(dataset)?.some((other) => other !== job && steps.has(other)),
    );
  return nodesOf(network, steps.keys()).filter(
    (one) => one.kind === 'job' && (steps.get(one.id) !== 0 || follows(one.id)),
  );
}
