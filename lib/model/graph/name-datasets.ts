import { compareText, groupBy, isPresent, unique } from '../../base/core/collections';
import { shownPath } from '../../base/files/paths';
import type { DatasetKey } from './datasets';
import { jobId, type Dataset, type DatasetUse, type JobEdge } from './job-graph';

/**
 * Gives the uses of one dataset one `Dataset`, whether or not each record named its bus. Where two datasets would have
 * one name, each is followed by what tells it apart.
 */
export function nameDatasets(uses: readonly DatasetUse[]): JobEdge[] {
  const edges: JobEdge[] = [];
  const taken = new Set<string>();
  const byName = [...groupBy(uses, ({ dataset }) => plainName(dataset))].sort(([a], [b]) =>
    compareText(a, b),
  );
  for (const [name, named] of byName) {
    const groups = splitByDataset(named);
    for (const { key, members } of groups) {
      const qualifier = key.project ?? (key.path === null ? 'bus' : null);
      let unused = groups.length > 1 && qualifier !== null ? `${name} (${qualifier})` : name;
      while (taken.has(unused)) unused += '′';
      taken.add(unused);
      for (const edge of mergeUses(members, { ...key, name: unused })) edges.push(edge);
    }
  }
  return edges;
}

function plainName({ path, bus }: DatasetKey): string {
  return path === null ? (bus ?? '') : shownPath(path);
}

function splitByDataset(uses: DatasetUse[]): { key: DatasetKey; members: DatasetUse[] }[] {
  return [...groupBy(uses, ({ dataset }) => dataset.path)].flatMap(([path, ofPath]) => {
    // A path that only one project gives as relative is the file that the others name in full.
    const projects = unique(ofPath.map(({ dataset }) => dataset.project));
    const isShared = projects.length === 2 && projects.includes(null);
    return [...groupBy(ofPath, ({ dataset }) => (isShared ? null : dataset.project))].map(
      ([project, members]) => {
        const buses = members.map(({ dataset }) => dataset.bus).filter(isPresent);
        return { key: { path, project, bus: buses.sort(compareText)[0] ?? null }, members };
      },
    );
  });
}

function mergeUses(uses: DatasetUse[], dataset: Dataset): JobEdge[] {
  return [...groupBy(uses, ({ job, direction }) => direction + jobId(job)).values()].map((same) => ({
    ...same.reduce((a, b) => ({ ...a, runs: a.runs + b.runs, last: Math.max(a.last, b.last) })),
    dataset,
  }));
}
