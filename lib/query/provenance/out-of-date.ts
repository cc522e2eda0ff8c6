import { groupBy } from '../../base/core/collections';
import { Cycles } from './cycles';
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
  /** The read by which the cause entered the cycle of jobs that the run is in. */
  entry: string;
  staleness: Staleness;
}

/**
 * Finds the runs that are out of date, among those whose inputs were followed, each with its nearest cause.
 *
 * An item that is updated in place descends from all that its earlier runs read. So that running the job again can bring
 * it up to date, a cause stops at the next run of the same job that reads the same input. The same holds in a
 * cycle of jobs, where a newer version that was made from the run itself is no cause either.
 */
export function findStaleRuns(
  graph: VersionGraph,
  failsChecksum: (version: Io) => boolean,
): Map<number, Staleness> {
  const { inputs, history } = graph;
  const cycles = new Cycles(graph);
  const links = [...inputs.values()].flat();
  const readOf = ({ read, version }: Link): string => `${read.job} ${history.identityOf(version ?? read)}`;
  const sameReads = groupBy(links, readOf);
  const marks: Mark[] = [];
  const marked = new Set<string>();
  // What was read only once is never read again, so one mark stands for all such causes in a long chain of updates.
  const ifRepeated = (read: string): string => ((sameReads.get(read)?.length ?? 0) > 1 ? read : '');
  const mark = (run: number, cause: string, enteredBy: string, staleness: Staleness): void => {
    const [read, entry] = [ifRepeated(cause), ifRepeated(enteredBy)];
    const id = `${run} ${read}, ${entry}`;
    if (marked.has(id)) return;
    marked.add(id);
    marks.push({ run, read, entry, staleness });
  };
  const markDirect = (link: Link, problem: Staleness['problem']): void =>
    mark(link.read.run, readOf(link), readOf(link), {
      problem,
      input: link.version ?? link.read,
      through: null,
    });
  for (const link of links) if (link.version && failsChecksum(link.version)) markDirect(link, 'checksum');
  for (const link of links)
    if (link.timeline.newerFor(link.read, link.version, (newer) => !cycles.isMadeFrom(newer, link.read)))
      markDirect(link, 'newer-version');

  const isUpdate = ({ read, timeline }: Link): boolean => timeline.isWrittenBy(read.run);
  const plainReads = groupBy(
    links.filter((link) => !isUpdate(link)),
    ({ version }) => version?.run,
  );
  const updates = groupBy(links.filter(isUpdate), ({ version }) => version?.run);
  const ownReads = new Set(links.map((link) => `${link.read.run} ${readOf(link)}`));
  const stale = new Map<number, Staleness>();
  // An array's iterator also visits what is added on the way, which makes this a breadth-first search.
  for (const { run, read, entry, staleness } of marks) {
    const isFirst = !stale.has(run);
    if (isFirst) stale.set(run, staleness);
    for (const link of plainReads.get(run) ?? []) {
      const inherited = { ...staleness, through: link.version };
      if (!link.version || !cycles.joins(link.version, link.read)) {
        if (isFirst) mark(link.read.run, readOf(link), readOf(link), inherited);
        continue;
      }
      // Reading the cycle's own item again clears only a cause that lay in that item.
      const isCleared =
        entry === readOf(link)
          ? history.identityOf(staleness.input) === history.identityOf(link.version)
          : ownReads.has(`${link.read.run} ${entry}`);
      if (!isCleared) mark(link.read.run, readOf(link), entry, inherited);
    }
    for (const link of updates.get(run) ?? [])
      if (![read, entry].some((cause) => ownReads.has(`${link.read.run} ${cause}`)))
        mark(link.read.run, read, entry, { ...staleness, through: link.version });
  }
  return stale;
}
