import { compareText, indexBy } from '../../base/core/collections';
import type { TimeOptions } from '../../base/time/moment';
import { admissionOf } from '../../model/declarations/admission';
import type { Project } from '../../model/declarations/project';
import { scheduleOf } from '../../model/declarations/schedule';
import type { ProjectList, ProjectView } from '../../model/shapes/projects';
import { newestOfEach, toRef, type RunRow } from '../../store/history/run-sql';
import type { Tower } from '../../store/tower/tower';
import { viewOf, type View } from '../../store/tower/view';

export async function listProjects(tower: Tower, options: TimeOptions = {}): Promise<ProjectList> {
  const view = viewOf(tower, options);
  const { rows } = view.portfolio;
  const lastRuns = indexBy(await newestOfEach(view, 'project'), ({ project }) => project);
  return {
    projects: rows.map((row) => describeProject(view, row, lastRuns.get(row.project_id))),
    unregistered: [...lastRuns.keys()].filter((id) => !view.portfolio.declarationOf(id)).sort(compareText),
  };
}

export function describeProject(
  { portfolio }: View,
  { file: _file, line: _line, ...project }: Project,
  last: RunRow | undefined,
): ProjectView {
  const schedule = scheduleOf(project, portfolio.config.timezone);
  return {
    ...project,
    schedule_words: schedule?.words ?? null,
    schedule_timezone: schedule?.timezone ?? null,
    admission: admissionOf(project),
    last_run: last ? toRef(last) : null,
  };
}
