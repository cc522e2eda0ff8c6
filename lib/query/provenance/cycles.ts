import { minOf, unique } from '../../base/core/collections';
import { Digraph } from '../../model/graph/digraph';
import type { Io } from './load-io';
import type { VersionGraph } from './version-graph';
import { walkUpstreamTo } from './walk';

/** The jobs that feed each other, as far as the inputs of their runs were followed. */
export class Cycles {
  private readonly runs = new Digraph();
  private readonly cycleOfJob = new Map<string, number>();
  /** Of the run that was last asked about. */
  private descendants = { of: '', runs: new Set<string>() };

  constructor({ inputs }: VersionGraph) {
    const jobs = new Digraph();
    for (const { read, version } of [...inputs.values()].flat()) {
      if (!version) continue;
      this.runs.link(`${version.run}`, `${read.run}`);
      jobs.link(`${version.job}`, `${read.job}`);
    }
    for (const [at, cycle] of jobs.components().entries())
      for (const job of cycle) this.cycleOfJob.set(job, at);
  }

  /** Whether the jobs of these two are one, or in one cycle. */
  joins(a: Io, b: Io): boolean {
    const cycle = this.cycleOfJob.get(`${a.job}`);
    return cycle !== undefined && cycle === this.cycleOfJob.get(`${b.job}`);
  }

  /** Whether a version was made from what the reader wrote, directly or through others. */
  isMadeFrom(version: Io, read: Io): boolean {
    const of = `${read.run}`;
    if (this.descendants.of !== of) this.descendants = { of, runs: this.runs.walk([of], 'downstream') };
    return this.descendants.runs.has(`${version.run}`);
  }
}

/**
 * Follows the inputs of the versions that have replaced what a run read, to learn whether they were made from that run.
 * The newest is tried first, because outside a cycle it settles the matter.
 */
export async function followNewerVersions(graph: VersionGraph): Promise<void> {
  const replaced = [...graph.inputs.values()].flat().flatMap(({ read, version, timeline }) => {
    const newest = timeline.newerFor(read, version);
    return newest ? { read, timeline, newest } : [];
  });
  const since = minOf(replaced.map(({ read }) => read.began));
  if (since === null) return;
  await walkUpstreamTo(graph, unique(replaced.map(({ newest }) => newest)), since);

  const cycles = new Cycles(graph);
  const inCycles = replaced.filter(({ read, newest }) => cycles.isMadeFrom(newest, read));
  const timelines = unique(inCycles.map(({ timeline }) => timeline));
  await walkUpstreamTo(
    graph,
    timelines.flatMap(({ versions }) => versions),
    since,
  );
}
