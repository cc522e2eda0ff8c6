import type { Queries } from '../../db/store';
import { groupBy } from '../collections';
import type { Files } from '../evidence/files';
import { settleChecksums, type Examined } from '../evidence/settle-checksums';
import type { Portfolio } from '../portfolio/portfolio';
import type { RunFacts } from '../rules/rule';
import { findLastWriters } from './io';
import type { Keys } from './keys';

/** Fetches, in a few queries, all else that the rules will ask about these runs. */
export async function gatherFacts(
  q: Queries,
  portfolio: Portfolio,
  runs: readonly Examined[],
  keys: Keys,
  files: Files,
): Promise<(examined: Examined) => RunFacts> {
  await settleChecksums(q, portfolio.layout, runs, keys.paths, files);
  const offBusReaders = runs
    .filter(({ run }) => run.reads.some(({ bus }) => bus === null))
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
