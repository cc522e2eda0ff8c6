import type { Queries } from '../../db/store';
import { groupBy } from '../collections';
import type { Portfolio } from '../portfolio/portfolio';
import type { RunFacts } from '../rules/rule';
import type { PlacedRun } from '../runs/place';
import { findLastWriters } from './io';
import type { Keys } from './keys';

export interface KeyedRun {
  id: number;
  run: PlacedRun;
}

/** Fetches, in a few queries, all that the rules will ask about these runs. */
export async function gatherFacts(
  q: Queries,
  portfolio: Portfolio,
  runs: readonly KeyedRun[],
  keys: Keys,
): Promise<(keyed: KeyedRun) => RunFacts> {
  const offBusReaders = runs
    .filter(({ run }) => run.reads.some(({ bus }) => bus === null))
    .map(({ id }) => id);
  const found = offBusReaders.length > 0 ? await findLastWriters(q, offBusReaders) : [];
  const writers = groupBy(found, ({ run, path }) => `${run} ${path}`);
  return ({ id, run }) => ({
    run,
    portfolio,
    project: portfolio.projects.get(run.project),
    lastWriters: ({ pathKey }) =>
      (writers.get(`${id} ${keys.paths.find(pathKey ?? '')}`) ?? []).map(({ project }) => project),
  });
}
