import { compareText, indexBy } from '../collections';
import { newestOfEach, toRef, viewOf } from '../runs/run-sql';
import type { ProjectList } from '../shapes/projects';
import type { TimeOptions } from '../time/moment';
import type { Tower } from '../tower';
import { admissionOf } from './admission';

export async function listProjects(tower: Tower, options: TimeOptions = {}): Promise<ProjectList> {
  const view = viewOf(tower, options);
  const { rows } = view.portfolio;
  const lastRuns = indexBy(await newestOfEach(view, 'project'), ({ project }) => project);
  return {
    projects: rows.map(({ file: _file, line: _line, ...project }) => {
      const last = lastRuns.get(project.project_id);
      return { ...project, admission: admissionOf(project), last_run: last ? toRef(last) : null };
    }),
    unregistered: [...lastRuns.keys()].filter((id) => !view.portfolio.declarationOf(id)).sort(compareText),
  };
}
