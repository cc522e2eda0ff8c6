import { isoOrNull } from '../../base/time/format';
import type { TimeOptions } from '../../base/time/moment';
import type { Lineage } from '../../model/shapes/lineage';
import type { Tower } from '../../store/tower/tower';
import { viewOf } from '../../store/tower/view';
import { findLineage } from '../lineage/find-lineage';
import { findJobStates } from './job-states';

export async function getLineage(tower: Tower, options: TimeOptions = {}): Promise<Lineage> {
  const view = viewOf(tower, options);
  const observed = await findLineage(view);
  const { datasets, edges, flows } = observed.graph;
  return {
    jobs: await findJobStates(view, observed),
    datasets: datasets.map(({ name, bus }) => ({ name, bus })),
    edges: edges.map(({ job, dataset, direction, runs, last }) => ({
      ...job,
      dataset: dataset.name,
      direction,
      run_count: runs,
      last_used: isoOrNull(last),
    })),
    overlaps: flows.flatMap(({ written, read }) =>
      written === read ? [] : { written: written.name, read: read.name },
    ),
  };
}
