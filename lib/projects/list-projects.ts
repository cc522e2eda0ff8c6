import { compareText, indexBy } from '../collections';
import type { Project } from '../portfolio/project';
import { newestOfEach, toRef, viewOf, type RunRow } from '../runs/run-sql';
import type { ProjectList, ProjectView } from '../shapes/projects';
import type { TimeOptions } from '../time/moment';
import type { Tower } from '../tower';
import { admissionOf } from './admission';

export async function listProjects(tower: Tower, options: TimeOptions = {}): Promise<ProjectList> {
  const view = viewOf(tower, options);
  const { rows } = view.portfolio;
  const lastRuns = indexBy(await newestOfEach(view, 'project'), ({ project }) => project);
  return {
    projects: rows.map((row) => describeProject(row, lastRuns.get(row.project_id))),
    unregistered: [...lastRuns.keys()].filter((id) => !view.portfolio.declarationOf(id)).sort(compareText),
  };
}

export function describeProject(
  { file: _file, line: _line, ...project }: Project,
  last: RunRow | undefined,
): ProjectView {
  return { ...project, admission: admissionOf(project), last_run: last ? toRef(last) : null };
}
