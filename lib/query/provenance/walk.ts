import { compareText, groupBy, isPresent, uniqueBy } from '../../base/core/collections';
import { pacer } from '../../base/time/pacer';
import type { Direction } from '../../model/graph/digraph';
import type { Io } from './load-io';
import type { Link, VersionGraph } from './version-graph';

/** One level may use this share of the runs that are left, so that a wide level leaves some for those behind it. */
const LEVEL_SHARE = 1 / 4;

/** The links behind these versions, transitively. */
export function walkUpstream(graph: VersionGraph, versions: readonly Io[]): Promise<Link[]> {
  return walk(graph, versions, 'upstream', (runs, most) => graph.inputsOf(runs, most));
}

/** Extends the walks that were made, to the runs behind these versions that wrote at or after `since`. */
export async function walkUpstreamTo(
  graph: VersionGraph,
  versions: readonly Io[],
  since: number,
): Promise<void> {
  const isNew = (version: Io | null): boolean =>
    version !== null && version.ts >= since && !graph.inputs.has(version.run);
  await walk(graph, versions.filter(isNew), 'upstream', async (runs, most) =>
    (await graph.inputsOf(runs, most)).filter(({ version }) => isNew(version)),
  );
}

export interface Descendants {
  /** One read of each run that was reached. */
  readers: Io[];
  /** With the doubtful writes that were read, or that no version has replaced. */
  versions: Io[];
  links: Link[];
}

/** The runs of these reads, the versions that they made, and so on. */
export async function walkDownstream(graph: VersionGraph, reads: readonly Io[]): Promise<Descendants> {
  const followed = new Set<number>();
  const made: Io[][] = [];
  const follow = async (runs: number[], most: number): Promise<Link[]> => {
    for (const run of runs) followed.add(run);
    const versions = await graph.outputsOf(runs);
    made.push(versions);
    return graph.readersOf(versions, most);
  };
  const all = await walk(graph, reads, 'downstream', follow);
  const links = all.filter(({ read }) => followed.has(read.run));
  const readers = [...reads.filter(({ run }) => followed.has(run)), ...links.map(({ read }) => read)];
  const seen = new Set(all.map(({ version }) => version?.id));
  const versions = made.flat().filter((write) => {
    const timeline = graph.history.timelineOf(write);
    return timeline.isVersion(write) || seen.has(write.id) || !timeline.isSuperseded(write);
  });
  return { readers: uniqueBy(readers, ({ run }) => run), versions, links };
}

/**
 * Follows each run once, a level at a time. What does not fit into a level's share waits until the deeper levels are
 * done, so a walk is cut only if it has more runs or links than the limits allow.
 */
async function walk(
  graph: VersionGraph,
  starts: readonly Io[],
  direction: Direction,
  follow: (runs: number[], mostLinks: number) => Promise<Link[]>,
): Promise<Link[]> {
  const followed = new Set<number>();
  const found: Link[][] = [];
  const farEnd = (link: Link): Io | null => (direction === 'upstream' ? link.version : link.read);
  const pace = pacer();
  const waiting = [newestOfEachJobFirst(starts)];
  let linksLeft = graph.limits.links;
  for (let level = waiting.pop(); level; level = waiting.pop()) {
    const fresh = level.filter((run) => !followed.has(run));
    if (fresh.length === 0) continue;
    const runs = fresh.splice(0, Math.ceil((graph.limits.runs - followed.size) * LEVEL_SHARE));
    if (runs.length === 0 || linksLeft <= 0) {
      graph.markIncomplete();
      break;
    }
    for (const run of runs) followed.add(run);
    const links = await follow(runs, linksLeft);
    await graph.readAhead(links, direction);
    await pace();
    linksLeft -= links.length;
    found.push(links);
    waiting.push(fresh, newestOfEachJobFirst(links.map(farEnd).filter(isPresent)));
  }
  return found.flat();
}

/** Every job's newest run, then every job's second newest, so that a frequent job does not crowd out a rare one. */
function newestOfEachJobFirst(all: readonly Io[]): number[] {
  const newestFirst = uniqueBy(all, ({ run }) => run).sort(
    (a, b) => b.began - a.began || compareText(b.uid, a.uid),
  );
  return [...groupBy(newestFirst, ({ job }) => job).values()]
    .flatMap((ofJob) => ofJob.map(({ run }, rank) => ({ run, rank })))
    .sort((a, b) => a.rank - b.rank)
    .map(({ run }) => run);
}
