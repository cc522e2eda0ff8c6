import { CodedError } from '../../base/core/errors';
import type { TimeOptions } from '../../base/time/moment';
import type { ProjectDetail } from '../../model/shapes/projects';
import type { Tower } from '../../store/tower/tower';
import { viewOf } from '../../store/tower/view';
import { findTopology } from './edges';
import { describeProject } from './list-projects';

/** By its id or an alias. */
export async function getProject(
  tower: Tower,
  name: string,
  options: TimeOptions = {},
): Promise<ProjectDetail> {
  const view = viewOf(tower, options);
  const id = view.portfolio.projectId(name);
  const row = view.portfolio.projects.get(id);
  const { edges, lastRuns } = await findTopology(view);
  if (!row && !lastRuns.has(id))
    throw new CodedError('not-found', `No project in the registry, and no run's, is named "${name}".`);
  return {
    project_id: id,
    project: row ? describeProject(view, row, lastRuns.get(id)) : null,
    edges: edges.filter(({ project_id }) => project_id === id),
  };
}
