import { formatRate, plural, shorten, withZone } from '../../lib/base/text/words';
import { formatDuration } from '../../lib/base/time/format';
import { projectTypo } from '../../lib/model/declarations/project';
import { parseInput } from '../../lib/model/shapes/parse-input';
import { jobListQuery } from '../../lib/model/shapes/queries';
import { listJobs } from '../../lib/query/jobs/list-jobs';
import type { Action } from '../define';
import { shortTime, STATUS_STYLES } from '../output/status-style';
import { printTable } from '../output/table';
import { note, noteIfAny, printJson } from '../output/text';
import { withReport } from '../with-report';

export const jobs: Action = async (flags) => {
  const query = parseInput(jobListQuery, { ...flags, project_id: flags.project });
  const list = await withReport(flags, async (tower) => {
    const found = await listJobs(tower, query);
    if (found.jobs.length === 0)
      noteIfAny(query.project_id && projectTypo(query.project_id, tower.portfolio.rows));
    return found;
  });
  if (flags.json) return printJson(list);
  if (list.jobs.length === 0)
    return note(query.project_id ? `No job of ${query.project_id} has run.` : 'No job has run.');

  printTable(list.jobs, [
    { title: 'Project', cell: (job) => job.project_id },
    { title: 'Job', cell: ({ job }) => job },
    {
      title: 'State',
      cell: ({ trouble, quiet, last_run }) =>
        trouble ?? (quiet && 'quiet') ?? last_run?.status ?? 'never ran',
      style: ({ trouble, quiet, last_run }) =>
        trouble ? 'red' : quiet ? 'yellow' : STATUS_STYLES[last_run?.status ?? 'unknown'],
    },
    { title: 'Last run (UTC)', cell: ({ last_run }) => shortTime(last_run?.ts ?? null) },
    {
      title: 'Succeeds',
      cell: ({ success_rate: rate }) => (rate === null ? null : formatRate(rate)),
    },
    { title: 'Takes', cell: ({ median_duration_ms: ms }) => (ms === null ? null : formatDuration(ms)) },
    {
      title: 'Schedule',
      // Only the words are cut, since they mislead without their zone.
      cell: ({ schedule }) =>
        schedule &&
        `${withZone(shorten(schedule.words, 60), schedule.timezone)}${schedule.of === 'project' ? " (the project's)" : ''}`,
    },
  ]);
  note(`${plural(list.jobs.length, 'job')}.`);
};
