import { groupBy } from '../../base/core/collections';
import type { Io, Target } from './load-io';
import type { Link, VersionGraph } from './version-graph';

/** Why the outputs of a run are out of date. */
export interface Staleness {
  problem: 'newer-version' | 'checksum';
  /** The input that has the problem, which may be several runs upstream. */
  input: Target;
  /** The run's own input that was made from it, or null if the run read it directly. */
  through: Target | null;
}

/** A run is out of date because of a job's read of one item. The read is its own unless it came by an update in place. */
interface Mark {
  run: number;
  read: string;
  staleness: Staleness;
}

/**
 * Finds the runs that are out of date, among those whose inputs were followed, each with its nearest cause.
 *
 * An item that is updated in place descends from all that its earlier runs read. So that running the job again can bring
 * it up to date, a cause stops at the next run of the same job that reads the same input.
 */
export function findStaleRuns(
  { inputs, history }: VersionGraph,
  failsChecksum: (version: Io) => boolean,
): Map<number, Staleness> {
  const links = [...inputs.values()].flat();
  const readOf = ({ read, version }: Link): string => `${read.job} ${history.identityOf(version ?? read)}`;
  const sameReads = groupBy(links, readOf);
  const marks: Mark[] = [];
  const marked = new Set<string>();
  const mark = (run: number, cause: string, staleness: Staleness): void => {
    // What was read only once is never read again, so one mark stands for all such causes in a long chain of updates.
    const read = (sameReads.get(cause)?.length ?? 0) > 1 ? cause : '';
    if (marked.has(`${run} ${read}`)) return;
    marked.add(`${run} ${read}`);
    marks.push({ run, read, staleness });
  };
  const markDirect = (link: Link, problem: Staleness['problem']): void =>
    mark(link.read.run, readOf(link), { problem, input: link.version ?? link.read, through: null });
  for (const link of links) if (link.version && failsChecksum(link.version)) markDirect(link, 'checksum');
  for (const link of links)
    if (link.timeline.hasNewerFor(link.read, link.version)) markDirect(link, 'newer-version');

  const isUpdate = ({ read, timeline }: Link): boolean => timeline.isWrittenBy(read.run);
  const plainReads = groupBy(
    links.filter((link) => !isUpdate(link)),
    ({ version }) => version?.run,
  );
  const updates = groupBy(links.filter(isUpdate), ({ version }) => version?.run);
  const ownReads = new Set(links.map((link) => `${link.read.run} ${readOf(link)}`));
  const stale = new Map<number, Staleness>();
  // An array's iterator also visits what is added on the way, which makes this a breadth-first search.
  for (const { run, read, staleness } of marks) {
    if (!stale.has(run)) {
      stale.set(run, staleness);
      for (const link of plainReads.get(run) ?? [])
        mark(link.read.run, readOf(link), { ...staleness, through: link.version });
    }
    for (const link of updates.get(run) ?? [])
      if (!ownReads.has(`${link.read.run} ${read}`))
        mark(link.read.run, read, { ...staleness, through: link.version });
  }
  return stale;
}
