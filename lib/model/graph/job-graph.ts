import { append, compareText, groupBy, unique } from '../../base/core/collections';
import type { JobRef } from '../shapes/common';
import { DatasetIndex, type DatasetKey } from './datasets';
import { Digraph, type Direction } from './digraph';

/** How often a job read or wrote a dataset, and when the last such run began. */
export interface DatasetUse<D extends DatasetKey = DatasetKey> {
  job: JobRef;
  dataset: D;
  direction: 'read' | 'write';
  runs: number;
  last: number;
}

export interface Dataset extends DatasetKey {
  /** For people. No two datasets of a graph have the same. */
  name: string;
}

export type JobEdge = DatasetUse<Dataset>;

export function jobId({ project_id, job }: JobRef): string {
  return `j${project_id}\0${job}`;
}

export function jobInWords({ project_id, job }: JobRef): string {
  return job === project_id ? job : `${job} of ${project_id}`;
}

export function compareJobs(a: JobRef, b: JobRef): number {
  return compareText(a.project_id, b.project_id) || compareText(a.job, b.job);
}

/**
 * Jobs, linked by the datasets that they write and read. A dataset is two nodes, one for its writers and one for its
 * readers, so that two files in one folder do not become linked through that folder.
 */
export class JobGraph {
  readonly datasets: Dataset[];
  /** By job, then by direction and dataset. */
  readonly edges: JobEdge[];
  /** Each written dataset with each dataset that is read and shares data with it, itself included. */
  readonly flows: { written: Dataset; read: Dataset }[] = [];

  private readonly graph = new Digraph();
  private readonly jobs = new Map<string, JobRef>();
  private readonly byJob: Map<string, JobEdge[]>;
  private readonly byDataset = { read: new Map<Dataset, JobEdge[]>(), write: new Map<Dataset, JobEdge[]>() };
  private readonly indexes: Partial<Record<JobEdge['direction'], DatasetIndex<Dataset>>> = {};

  constructor(edges: JobEdge[]) {
    this.edges = edges.sort(
      (a, b) =>
        compareJobs(a.job, b.job) ||
        compareText(a.direction, b.direction) ||
        compareText(a.dataset.name, b.dataset.name),
    );
    this.datasets = unique(edges.map(({ dataset }) => dataset)).sort((a, b) => compareText(a.name, b.name));
    this.byJob = groupBy(edges, ({ job }) => jobId(job));
    for (const [id, [first]] of this.byJob) if (first) this.jobs.set(id, first.job);
    for (const edge of edges) append(this.byDataset[edge.direction], edge.dataset, edge);

    for (const read of this.byDataset.read.keys())
      for (const written of this.overlapping(read, 'write')) this.flows.push({ written, read });
    for (const { written, read } of this.flows) this.graph.link(`w${written.name}`, `r${read.name}`);
    for (const { job, dataset, direction } of edges) {
      const node = direction[0] + dataset.name;
      if (direction === 'write' && this.graph.neighbours(node, 'downstream').length > 0)
        this.graph.link(jobId(job), node);
      if (direction === 'read' && this.graph.neighbours(node, 'upstream').length > 0)
        this.graph.link(node, jobId(job));
    }
  }

  edgesOf(job: JobRef, direction: JobEdge['direction']): JobEdge[] {
    return (this.byJob.get(jobId(job)) ?? []).filter((edge) => edge.direction === direction);
  }

  hasEdges(job: JobRef): boolean {
    return this.byJob.has(jobId(job));
  }

  /** Whether it writes something that is read, or reads something that is written. */
  isLinked(job: JobRef): boolean {
    const id = jobId(job);
    return this.graph.neighbours(id, 'downstream').length + this.graph.neighbours(id, 'upstream').length > 0;
  }

  /** Those of a project's jobs that have an edge. */
  jobsOf(project: string): JobRef[] {
    return [...this.jobs.values()].filter(({ project_id }) => project_id === project);
  }

  /** The reads or the writes of this dataset, of those that hold it, and of those inside it. */
  usesOf(dataset: DatasetKey, direction: JobEdge['direction']): JobEdge[] {
    return this.overlapping(dataset, direction).flatMap((one) => this.byDataset[direction].get(one) ?? []);
  }

  writesOf(dataset: Dataset): JobEdge[] {
    return this.byDataset.write.get(dataset) ?? [];
  }

  /** The ids of the starts, and of the jobs that they lead to through jobs that `mayEnter` admits. */
  reach(starts: readonly JobRef[], direction: Direction, mayEnter?: (job: JobRef) => boolean): Set<string> {
    const admits = (node: string): boolean => {
      const job = this.jobs.get(node);
      return job === undefined || (mayEnter?.(job) ?? true);
    };
    return new Set([...this.graph.walk(starts.map(jobId), direction, admits)].filter((id) => id[0] === 'j'));
  }

  /** These jobs and all that they depend on, in an order in which they can run. */
  withUpstream(starts: readonly JobRef[]): JobRef[] {
    const found = this.reach(starts, 'upstream');
    const all = [...found].flatMap((id) => this.jobs.get(id) ?? []).sort(compareJobs);
    return this.inRunOrder(all).filter((job) => found.has(jobId(job)));
  }

  /** The jobs that depend on these, transitively and without themselves, in an order in which they can run. */
  downstream(starts: readonly JobRef[]): JobRef[] {
    return this.inRunOrder([], starts);
  }

  /**
   * The jobs `pending`, and all that is downstream of them or of `done`, without `done`. Each comes after the jobs that
   * it reads from. A cycle has no such order, and is listed from where the walk enters it.
   */
  inRunOrder(pending: readonly JobRef[], done: readonly JobRef[] = []): JobRef[] {
    const left = new Set(done.map(jobId));
    // One job that is done breaks every cycle through it. Several may have other jobs between them.
    const closed = left.size === 1 ? left : new Set<string>();
    const given = new Map(pending.map((job) => [jobId(job), job]));
    const depths = new Map<string, number>();
    const steps = this.graph.components([...given.keys(), ...left], closed).flatMap((nodes) => {
      let depth = 0;
      for (const node of closed.has(nodes[0] ?? '') ? [] : nodes)
        for (const source of this.graph.neighbours(node, 'upstream'))
          depth = Math.max(depth, depths.get(source) ?? 0);
      const jobs = nodes.flatMap((id) => (left.has(id) ? [] : (this.jobs.get(id) ?? given.get(id) ?? [])));
      for (const node of nodes) depths.set(node, depth + Number(jobs.length > 0));
      return jobs[0] ? [{ depth, first: jobs[0], jobs }] : [];
    });
    return steps
      .sort((a, b) => a.depth - b.depth || compareJobs(a.first, b.first))
      .flatMap(({ jobs }) => jobs);
  }

  private overlapping(dataset: DatasetKey, direction: JobEdge['direction']): Dataset[] {
    return (this.indexes[direction] ??= new DatasetIndex([...this.byDataset[direction].keys()])).overlapping(
      dataset,
    );
  }
}
