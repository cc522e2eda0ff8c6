import { addsToProjects, jobLabel } from '../../lib/base/text/words';
import { parseInput } from '../../lib/model/shapes/parse-input';
import { impactQuery } from '../../lib/model/shapes/queries';
import { getImpact } from '../../lib/query/topology/impact';
import type { Action } from '../define';
import { note, paint, print, printable, printJson } from '../output/text';
import { withReport } from '../with-report';

export const impact: Action = async (flags, id) => {
  const query = parseInput(impactQuery, { ...flags, id });
  const result = await withReport(flags, (tower) => getImpact(tower, id, query));
  if (flags.json) return printJson(result);
  const subject = result.job === null ? result.id : jobLabel({ project_id: result.id, job: result.job });
  const heading = (text: string, count: number): void =>
    print(paint('bold', printable(`${text}: ${count || 'none'}`)));
  for (const [title, direction] of [
    ['Upstream', 'upstream'],
    ['Downstream', 'downstream'],
  ] as const) {
    const [projects, jobs] = [result.job === null ? result[direction] : [], result.jobs[direction]];
    if (result.job === null && (projects.length > 0 || jobs.length === 0))
      heading(`${title} of ${subject}`, projects.length);
    const optional = new Set(result.optional[direction]);
    for (const project of projects)
      print(`  ${printable(project)}${optional.has(project) ? paint('dim', ' (optional)') : ''}`);
    if (result.job === null && !addsToProjects(jobs, projects)) continue;
    heading(`Jobs ${direction} of ${subject}`, jobs.length);
    for (const job of jobs) print(`  ${printable(jobLabel(job))}`);
  }
  if (result.job === null && result.linked_jobs > 1)
    note(
      `${result.id} has ${result.linked_jobs} linked jobs of its own; --job shows what is around one of them.`,
    );
};
