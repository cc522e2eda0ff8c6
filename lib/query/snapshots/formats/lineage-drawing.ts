import { groupBy, unique } from '../../../base/core/collections';
import { jobId } from '../../../model/graph/job-graph';
import type { Lineage } from '../../../model/shapes/lineage';
import type { Drawing } from './drawing';

/** Jobs in a cluster for each project. A dataset that only one project uses lies in that project's cluster. */
export function lineageDrawing({ jobs, datasets, edges, overlaps }: Lineage): Drawing {
  const jobIds = new Map(jobs.map((job, at) => [jobId(job), `j${at}`]));
  const datasetIds = new Map(datasets.map(({ name }, at) => [name, `d${at}`]));
  const edgesOf = groupBy(edges, ({ dataset }) => dataset);
  const soleProject = (dataset: string): string | undefined => {
    const projects = unique(edgesOf.get(dataset)?.map(({ project_id }) => project_id) ?? []);
    return projects.length === 1 ? projects[0] : undefined;
  };
  const idOf = (dataset: string): string => datasetIds.get(dataset) as string;
  return {
    nodes: [
      ...jobs.map(({ project_id, job }, at) => ({
        id: `j${at}`,
        label: job,
        kind: 'job' as const,
        cluster: project_id,
      })),
      ...datasets.map(({ name }) => ({
        id: idOf(name),
        label: name,
        kind: 'dataset' as const,
        cluster: soleProject(name),
      })),
    ],
    arrows: [
      ...edges.map((edge) => {
        const [job, dataset] = [jobIds.get(jobId(edge)) as string, idOf(edge.dataset)];
        const [from, to] = edge.direction === 'write' ? [job, dataset] : [dataset, job];
        return { from, to, style: edge.direction };
      }),
      ...overlaps.map(({ written, read }) => ({
        from: idOf(written),
        to: idOf(read),
        style: 'overlap' as const,
      })),
    ],
  };
}
