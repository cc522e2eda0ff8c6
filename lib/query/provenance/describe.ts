import { isPresent, unique } from '../../base/core/collections';
import { isoOrNull } from '../../base/time/format';
import type { ItemVersion } from '../../model/shapes/provenance';
import { toRef } from '../../store/history/run-sql';
import { findMismatches } from './checksums';
import type { Io, Target } from './load-io';
import { loadNames, type Namer } from './names';
import { findStaleRuns, type Staleness } from './out-of-date';
import type { VersionGraph } from './version-graph';

/** A version, or with `version` null the item as it was before any recorded write. */
export interface Entry {
  target: Target & { bus: number | null };
  version: Io | null;
}

export function asEntry(version: Io): Entry {
  return { target: version, version };
}

/** `madeBy` is the run whose inputs decide whether the entry is out of date: its version's by default. */
type Describe = (entry: Entry, madeBy?: number) => ItemVersion;

/** Loads what these entries' descriptions need. Call it after the walks, because it judges by the links that they found. */
export async function describer(graph: VersionGraph, entries: Entry[]): Promise<Describe> {
  const { history, view } = graph;
  const used = [...graph.inputs.values()].flat().map(({ version }) => version);
  const versions = unique([...used, ...entries.map(({ version }) => version)].filter(isPresent));
  await history.load(versions);
  const mismatches = await findMismatches(
    view,
    versions.flatMap((version) => history.pathsOf(version)),
  );
  // The file on disk is the latest version, so the checksum says nothing about an earlier one.
  const failsChecksum = (version: Io): boolean =>
    history.pathsOf(version).some((path) => mismatches.has(path)) &&
    !history.timelineOf(version).isSuperseded(version);
  const stale = findStaleRuns(graph, failsChecksum);
  const causes = [...stale.values()].flatMap(({ input, through }) => (through ? [input, through] : [input]));
  const names = await loadNames(view, [...entries.map(({ target }) => target), ...causes]);

  return ({ target, version }, madeBy = version?.run) => {
    const row = version && graph.runs.get(version.run)?.row;
    const staleness = madeBy === undefined ? undefined : stale.get(madeBy);
    return {
      ...names(target),
      run: row ? toRef(row) : null,
      written_at: isoOrNull(version?.ts),
      superseded: history.timelineOf(target).isSuperseded(version),
      fails_checksum: version !== null && failsChecksum(version),
      out_of_date: staleness !== undefined,
      reason: staleness ? explain(staleness, names) : null,
    };
  };
}

function explain({ problem, input, through }: Staleness, names: Namer): string {
  const fault = problem === 'checksum' ? 'fails its checksum' : 'has a newer version';
  return through === null
    ? `Its input ${names(input).name} ${fault}.`
    : `Its input ${names(through).name} comes from ${names(input).name}, which ${fault}.`;
}
