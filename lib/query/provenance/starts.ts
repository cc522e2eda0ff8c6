import { READ } from '../../store/rows/run-io';
import type { FoundItem } from './find-item';
import { isWrite, type Io } from './load-io';
import type { Link, VersionGraph } from './version-graph';

// Where the walks from an item begin.

/** Stands for the question itself, as the reader of an item that no run wrote. */
export const NO_RUN = 0;

/** The writes of the latest version, or of the one that the query's run wrote or read. None if no run wrote it. */
export async function versionsInQuestion(graph: VersionGraph, { target, chosen }: FoundItem): Promise<Io[]> {
  const { history } = graph;
  await history.load(chosen ? [chosen] : []);
  const timeline = history.timelineOf(chosen ?? target);
  let versions: Io[];
  if (chosen === null) {
    const latest = timeline.versions.at(-1);
    versions = latest ? timeline.versionOf(latest) : [];
  } else if (isWrite(chosen)) {
    versions = history.timelineOf(target).isVersion(chosen)
      ? history.timelineOf(target).versionOf(chosen)
      : [chosen];
    if (!timeline.reaches(chosen.ts)) graph.markIncomplete();
  } else {
    versions = timeline.readBy(chosen);
    if (!timeline.covers(chosen)) graph.markIncomplete();
  }
  await history.load(versions);
  return versions;
}

/** For an item that no run wrote: the files inside it and the folders that hold it, as a run would read them. */
export async function partsOf(graph: VersionGraph, { target, bus, chosen }: FoundItem): Promise<Link[]> {
  const never = { ts: Infinity, began: Infinity, ended: Infinity };
  const read: Io = chosen
    ? { ...chosen, run: NO_RUN }
    : {
        ...target,
        ...never,
        bus,
        id: '',
        role: READ,
        run: NO_RUN,
        uid: '',
        job: 0,
        status: 'success',
        isSound: true,
      };
  const links = (await graph.resolve([read], graph.limits.links)).filter(
    ({ version }) => version !== null && version.run !== chosen?.run,
  );
  graph.inputs.set(NO_RUN, links);
  return links;
}

/** The reads of any version of the item, or with `run` of that version alone. */
export async function readsOfItem(
  graph: VersionGraph,
  { target, chosen }: FoundItem,
  versions: Io[],
): Promise<Io[]> {
  const { history, limits } = graph;
  const timeline = history.timelineOf(target);
  if ((chosen === null || versions.length === 0) && !history.isWhole(target)) graph.markIncomplete();
  const links = await graph.readersOf(chosen ? versions : timeline.versions.toReversed(), limits.links);
  if (chosen && versions.length > 0) return links.map(({ read }) => read);

  const reads = timeline.reads();
  await history.load(reads);
  const unwritten = reads.filter((read) => history.timelineOf(read).readBy(read).length === 0);
  const around = timeline.versions.length === 0 ? await graph.readsAround(target) : [];
  return [...links.map(({ read }) => read), ...unwritten, ...around];
}
