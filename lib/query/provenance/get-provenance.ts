import { isPresent } from '../../base/core/collections';
import type { TimeOptions } from '../../base/time/moment';
import type { Provenance } from '../../model/shapes/provenance';
import { toJobRef } from '../../store/history/run-sql';
import type { Tower } from '../../store/tower/tower';
import { viewOf } from '../../store/tower/view';
import { followNewerVersions } from './cycles';
import { asEntry, describer } from './describe';
import { itemsToRedo, jobsToRedo } from './downstream';
import { findItem, type ItemQuery } from './find-item';
import { LIMITS, type Limits } from './limits';
import type { Io } from './load-io';
import {
  INCOMPLETE,
  NOT_A_VERSION,
  noteOnUnknownInputs,
  notesOnDoubtfulWrites,
  notesOnWholeBusReads,
} from './notes';
import { NO_RUN, partsOf, readsOfItem, versionsInQuestion } from './starts';
import { listSources } from './upstream';
import { VersionGraph } from './version-graph';
import { walkDownstream, walkUpstream } from './walk';

/** What one file or item was made from, and what was made from it. */
export async function getProvenance(
  tower: Tower,
  query: ItemQuery & TimeOptions,
  limits: Limits = LIMITS,
): Promise<Provenance> {
  const graph = new VersionGraph(viewOf(tower, query), limits);
  const { history } = graph;
  const found = await findItem(graph, query);
  const versions = await versionsInQuestion(graph, found);
  const [version = null] = versions;
  const timeline = history.timelineOf(found.target);
  const ownWrites = new Set([...timeline.writes, ...versions].map(({ id }) => id));
  const identities = new Set([found.target, ...versions].map((target) => history.identityOf(target)));
  const isItem = (io: Io): boolean => ownWrites.has(io.id) || identities.has(history.identityOf(io));

  const maker = version?.run ?? NO_RUN;
  const parts = version ? [] : await partsOf(graph, found);
  const sources = [
    ...parts,
    ...(await walkUpstream(graph, version ? versions : parts.map((link) => link.version).filter(isPresent))),
  ];
  const upstream = listSources(graph, sources, maker).filter(({ target }) => !isItem(target));

  const reads = await readsOfItem(graph, found, versions);
  const descendants = await walkDownstream(graph, reads);
  const downstream = itemsToRedo(graph, descendants, isItem);
  // What is downstream may be out of date because of its other inputs.
  await walkUpstream(graph, downstream);
  // Before the next walk, whose runs are no part of the answer.
  const unknownInputs = noteOnUnknownInputs(graph);
  await followNewerVersions(graph);
  const doubts = [
    version && timeline.doubtAfter(version),
    ...sources.map((link) => link.timeline.doubtAbout(link.read)),
    ...descendants.versions.filter((write) => history.timelineOf(write).isDoubtful(write)),
  ].filter(isPresent);

  const item = { target: { ...(version ?? found.target), bus: version?.bus ?? found.bus }, version };
  const describe = await describer(graph, [item, ...upstream, ...downstream.map(asEntry)]);
  const directReaders = new Set(reads.map(({ run }) => run));
  const affected = [
    { bus: item.target.bus, ts: (found.chosen ? version : timeline.versions[0])?.ts ?? 0 },
    ...downstream,
  ];
  return {
    item: describe(item, maker),
    upstream: upstream.map((entry) => ({ ...describe(entry), is_direct: entry.isDirect })),
    downstream: downstream.map((made) => ({
      ...describe(asEntry(made)),
      is_direct: directReaders.has(made.run),
    })),
    jobs: jobsToRedo(graph, descendants, isItem)
      .flatMap(({ run }) => graph.runs.get(run) ?? [])
      .map(({ row }) => toJobRef(row)),
    is_complete: graph.isComplete,
    notes: [
      ...(graph.isComplete ? [] : [INCOMPLETE]),
      ...(version && !timeline.isVersion(version) ? [NOT_A_VERSION] : []),
      ...(await notesOnDoubtfulWrites(graph, doubts)),
      ...unknownInputs,
      ...(await notesOnWholeBusReads(graph.view, affected)),
    ],
  };
}
