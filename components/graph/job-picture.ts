import { groupBy, indexBy, unique } from '@/lib/base/core/collections';
import { allWriters } from '@/lib/model/graph/dataset-users';
import { jobNodeId } from '../url/search-params';
import { flowLine, nodeId, type Line, type LineageIndex, type Network, type NetworkNode } from './network';

export interface PictureNode extends NetworkNode {
  /** How many more datasets it stands for. */
  more?: number;
}

export interface Picture {
  nodes: PictureNode[];
  lines: Line[];
}

interface Use {
  id: string;
  writers: readonly string[];
  readers: readonly string[];
}

/** A line from each writer to each reader would be a thicket, where a node between them needs one for each job. */
function isHub({ writers, readers }: Use): boolean {
  return writers.length * readers.length > 2 * (writers.length + readers.length);
}

/** Datasets with the same writers and readers are one bundle, so a job's hundred files take the room of one. */
function bundlesOf(network: Network, { datasets }: LineageIndex, selectedId: string): Use[][] {
  const uses = [...datasets].flatMap(([id, users]): Use[] => {
    const readers = network.downstream.get(id) ?? [];
    if (id === selectedId) return [{ id, writers: allWriters(users).map(jobNodeId), readers }];
    // The files written in a folder already lead to the folder's readers.
    if (users.writers.length === 0 && users.writtenAs.length > 0) return [];
    return [{ id, writers: network.upstream.get(id) ?? [], readers }];
  });
  return [
    ...groupBy(uses, ({ writers, readers }) =>
      JSON.stringify([writers.toSorted(), readers.toSorted()]),
    ).values(),
  ];
}

/**
 * The jobs, their projects' boxes, and the lines between them. A dataset is a node only if datasets are asked for, if
 * it is selected or if it is a hub. Otherwise its writers are joined straight to its readers.
 */
export function jobPicture(
  network: Network,
  lineage: LineageIndex,
  jobIds: ReadonlySet<string>,
  selectedId: string,
  withDatasets: boolean,
): Picture {
  const nodeOf = (id: string): NetworkNode => network.nodes.get(id) as NetworkNode;
  const jobs = [...lineage.jobs.keys()].filter((id) => jobIds.has(id)).map(nodeOf);
  const datasets: PictureNode[] = [];
  const lines: Line[] = [];

  function drawDataset({ id, writers, readers }: Use, more: number): void {
    const projects = unique((writers.length > 0 ? writers : readers).map((job) => nodeOf(job).project));
    datasets.push({ ...nodeOf(id), more, project: projects.length === 1 ? projects[0] : undefined });
    lines.push(...writers.map((job) => flowLine(job, id)), ...readers.map((job) => flowLine(id, job)));
  }

  for (const bundle of bundlesOf(network, lineage, selectedId)) {
    const { id, writers, readers } = bundle.find((one) => one.id === selectedId) ?? (bundle[0] as Use);
    const use = {
      id,
      writers: writers.filter((job) => jobIds.has(job)),
      readers: readers.filter((job) => jobIds.has(job)),
    };
    if (use.writers.length + use.readers.length === 0) continue;
    if (withDatasets || id === selectedId || isHub(use)) drawDataset(use, bundle.length - 1);
    else
      for (const writer of use.writers)
        for (const reader of use.readers) if (reader !== writer) lines.push(flowLine(writer, reader));
  }
  const boxes = unique(jobs.map(({ project = '' }) => nodeId('project', project))).map(nodeOf);
  return { nodes: [...boxes, ...jobs, ...datasets], lines: [...indexBy(lines, ({ id }) => id).values()] };
}
