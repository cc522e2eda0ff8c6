import type { Queries } from '../../db/store';
import { groupBy, isPresent } from '../collections';
import type { Files } from '../evidence/files';
import { settleChecksums, type Examined } from '../evidence/settle-checksums';
import type { Portfolio } from '../portfolio/portfolio';
import type { RunFacts } from '../rules/rule';
import type { PlacedRun } from '../runs/place';
import { findLastWriters } from './io';
import type { Keys } from './keys';

export function offBusPaths({ reads }: PlacedRun, keys: Keys): number[] {
  return reads
    .filter(({ bus }) => bus === null)
    .map(({ pathKey }) => keys.paths.find(pathKey ?? ''))
    .filter(isPresent);
}

/**
 * Fetches, in a few queries, all else that the rules will ask about these runs. `written` spares one of them: it has
 * every path that is read off-bus and that any run has written.
 */
export async function gatherFacts(
  q: Queries,
  portfolio: Portfolio,
  runs: readonly Examined[],
  keys: Keys,
  files: Files,
  written?: ReadonlySet<number>,
): Promise<(examined: Examined) => RunFacts> {
  await settleChecksums(q, portfolio.layout, runs, keys.paths, files);
  const offBusReaders = runs
    .filter(({ run }) => offBusPaths(run, keys).some((path) => written?.has(path) ?? true))
    .map(({ id }) => id);
  const found = offBusReaders.length > 0 ? await findLastWriters(q, offBusReaders) : [];
  const writers = groupBy(found, ({ run, path }) => `${run} ${path}`);
  return ({ id, run, evidence }) => ({
    run,
    evidence,
    portfolio,
    project: portfolio.declarationOf(run.project),
    lastWriters: ({ pathKey }) =>
      (writers.get(`${id} ${keys.paths.find(pathKey ?? '')}`) ?? []).map(({ project }) => project),
  });
}
