import type { Queries } from '../../../db/store';
import { flatMap } from '../../base/core/collections';
import type { DatasetKey } from '../../model/graph/datasets';
import type { JudgingPortfolio } from '../../model/portfolio/fingerprints';
import { datasetOf } from '../../model/run/datasets';
import type { ResolvedPointer, ResolvedRun } from '../../model/run/resolve';
import { internNames, type Name } from '../../store/rows/names';
import { encodeDatasets } from '../../store/rows/run-datasets';
import { READ, WRITE } from '../../store/rows/run-io';
import type { RunKeys } from '../../store/rows/run-keys';

/** Each run's `runs.datasets`, in the order of the runs. New dataset names are stored. */
export async function internDatasets(
  q: Queries,
  portfolio: JudgingPortfolio,
  runs: readonly ResolvedRun[],
  { projects, buses }: RunKeys,
): Promise<(string | null)[]> {
  const usesOf = (run: ResolvedRun): (DatasetKey & { role: number })[] =>
    flatMap(run.reads.concat(run.writes), (pointer: ResolvedPointer) => {
      const dataset = datasetOf(pointer, run, portfolio);
      return dataset ? [Object.assign(dataset, { role: pointer.direction === 'read' ? READ : WRITE })] : [];
    });
  const scopeOf = (project: string | null): number => (project === null ? 0 : projects.of(project));
  const uses = runs.map(usesOf);
  const names = flatMap(uses, (ofRun) =>
    flatMap(ofRun, ({ path, project }): Name[] => (path === null ? [] : [[scopeOf(project), path]])),
  );
  const ids = await internNames(q, 'datasets', names);
  return uses.map((ofRun) =>
    encodeDatasets(
      ofRun.map(({ role, path, bus, project }) => ({
        role,
        dataset: path === null ? 0 : ids.of(path, scopeOf(project)),
        bus: bus === null ? 0 : buses.of(bus),
      })),
    ),
  );
}
