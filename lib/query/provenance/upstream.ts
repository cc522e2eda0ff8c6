import { groupBy, unique, uniqueBy } from '../../base/core/collections';
import type { Entry } from './describe';
import type { Io } from './load-io';
import { compareWrites } from './timeline';
import type { Link, VersionGraph } from './version-graph';

interface Source extends Entry {
  target: Io;
  isDirect: boolean;
}

/** Each version behind the run `start` once, the nearest first, and then the newest. */
export function listSources({ history }: VersionGraph, links: Link[], start: number): Source[] {
  const byReader = groupBy(links, ({ read }) => read.run);
  const followed = new Set([start]);
  const levels: Link[][] = [];
  for (let runs = [start]; runs.length > 0;) {
    const level = runs.flatMap((run) => byReader.get(run) ?? []);
    levels.push(level.sort((a, b) => compareWrites(b.version ?? b.read, a.version ?? a.read)));
    runs = unique(level.flatMap(({ version }) => version?.run ?? [])).filter((run) => !followed.has(run));
    for (const run of runs) followed.add(run);
  }
  const entries = levels.flatMap((level, depth) =>
    level.map(({ read, version }) => ({ target: version ?? read, version, isDirect: depth === 0 })),
  );
  return uniqueBy(entries, ({ target, version }) => `${history.identityOf(target)} ${version?.run}`);
}
