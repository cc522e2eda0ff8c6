import { compareText, groupBy } from '../../lib/base/core/collections';
import { jobLabel, listOf, plural } from '../../lib/base/text/words';
import { allReaders, allWriters, datasetUsers } from '../../lib/model/graph/dataset-users';
import { jobId } from '../../lib/model/graph/job-graph';
import type { JobState } from '../../lib/model/shapes/jobs';
import type { Lineage } from '../../lib/model/shapes/lineage';
import { paint, printable } from './text';

/** Each project's jobs, with what each reads and writes, and the jobs at the other end. */
export function lineageAsText(lineage: Lineage): string {
  const users = [...datasetUsers(lineage).values()];
  const others = {
    read: new Map(users.map((dataset) => [dataset.name, allWriters(dataset)])),
    write: new Map(users.map((dataset) => [dataset.name, allReaders(dataset)])),
  };
  const edgesOf = groupBy(lineage.edges, jobId);

  function describe(job: JobState): { lines: string[]; links: number } {
    const uses = (edgesOf.get(jobId(job)) ?? [])
      .toSorted((a, b) => compareText(a.direction, b.direction))
      .map(({ dataset, direction }) => ({
        dataset,
        direction,
        partners: (others[direction].get(dataset) ?? []).filter(
          (other) => other.job !== job.job || other.project_id !== job.project_id,
        ),
      }));
    const lines = uses.map(({ dataset, direction, partners }) => {
      const names = partners.map((other) => jobLabel(other, job.project_id));
      const [verb, word] = direction === 'read' ? ['reads ', 'from'] : ['writes', 'for'];
      const end = names.length > 0 ? `  ${paint('dim', word)} ${printable(listOf(names))}` : '';
      return `    ${paint('dim', verb)} ${printable(dataset)}${end}`;
    });
    const trouble = job.trouble
      ? ` ${paint(job.trouble === 'missed' ? 'yellow' : 'red', `(${job.trouble})`)}`
      : '';
    const readers = uses.flatMap(({ direction, partners }) => (direction === 'write' ? partners : []));
    return {
      lines: [`  ${printable(job.job)}${trouble}`, ...lines],
      links: new Set(readers.map(jobId)).size,
    };
  }

  const projects = [...groupBy(lineage.jobs, ({ project_id }) => project_id)].map(([project, jobs]) => ({
    project,
    jobs: jobs.map(describe),
  }));
  const links = projects.flatMap(({ jobs }) => jobs).reduce((sum, job) => sum + job.links, 0);
  return [
    ...projects.flatMap(({ project, jobs }) => [
      paint('bold', printable(project)),
      ...jobs.flatMap(({ lines }) => lines),
      '',
    ]),
    `${plural(lineage.jobs.length, 'job')}, ${plural(users.length, 'dataset')}, ${plural(links, 'link')} between jobs.`,
  ].join('\n');
}
