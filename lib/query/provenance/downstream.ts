import { uniqueBy } from '../../base/core/collections';
import { SUCCEEDED } from '../../base/core/vocabulary';
import type { Io } from './load-io';
import { inRedoOrder } from './redo-order';
import { compareWrites } from './timeline';
import type { VersionGraph } from './version-graph';
import type { Descendants } from './walk';

type IsItem = (version: Io) => boolean;

/**
 * The newest version that was reached of each item, or else its doubtful write, in an order in which the items can be
 * made again.
 */
export function itemsToRedo(graph: VersionGraph, found: Descendants, isItem: IsItem): Io[] {
  const nodeOf = (version: Io): string => graph.history.identityOf(version);
  const rank = (write: Io): number => Number(graph.history.timelineOf(write).isVersion(write));
  const newestFirst = found.versions
    .filter((version) => !isItem(version))
    .sort((a, b) => rank(b) - rank(a) || compareVersions(b, a));
  const links = linksBetween(graph, found, isItem, ({ run }) => `run ${run}`);
  return inRedoOrder(uniqueBy(newestFirst, nodeOf).reverse(), nodeOf, links);
}

/**
 * One read by each job to run again, in order: the jobs whose outputs have not been overwritten since, and those that
 * succeeded and list no output, such as one that sends mail.
 */
export function jobsToRedo(graph: VersionGraph, found: Descendants, isItem: IsItem): Io[] {
  const current = found.versions.filter(
    (version) => !graph.history.timelineOf(version).isSuperseded(version),
  );
  const makers = new Set(current.map(({ run }) => run));
  const readers = found.readers
    .filter(
      ({ run, status }) =>
        makers.has(run) || (SUCCEEDED.includes(status) && graph.runs.get(run)?.writes.size === 0),
    )
    .sort(compareWrites);
  const nodeOf = ({ job }: Io): string => `job ${job}`;
  return inRedoOrder(uniqueBy(readers, nodeOf), nodeOf, linksBetween(graph, found, isItem, nodeOf));
}

function compareVersions(a: Io, b: Io): number {
  return compareWrites(a, b) || (a.path ?? 0) - (b.path ?? 0) || (a.item ?? 0) - (b.item ?? 0);
}

/** Between items and what made or read them. The item in question is put right first, so nothing leads into it. */
function linksBetween(
  { history }: VersionGraph,
  { versions, links }: Descendants,
  isItem: IsItem,
  makerOf: (io: Io) => string,
): [string, string][] {
  return [
    ...versions
      .filter((version) => !isItem(version))
      .map((version): [string, string] => [makerOf(version), history.identityOf(version)]),
    ...links.map(({ read, version }): [string, string] => [
      history.identityOf(version ?? read),
      makerOf(read),
    ]),
  ];
}
