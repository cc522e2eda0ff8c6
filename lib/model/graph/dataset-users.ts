import { uniqueBy } from '../../base/core/collections';
import type { JobRef } from '../shapes/common';
import type { Lineage } from '../shapes/lineage';

export interface DatasetUsers {
  name: string;
  bus: string | null;
  writers: JobRef[];
  readers: JobRef[];
  /** The written datasets that a read of this one overlaps, such as the files in a folder. */
  writtenAs: DatasetUsers[];
  /** The datasets whose reads overlap a write of this one. */
  readAs: DatasetUsers[];
}

/** The lineage by dataset name. Links between jobs follow from it, and are not listed: they number writers × readers. */
export function datasetUsers({ datasets, edges, overlaps }: Lineage): Map<string, DatasetUsers> {
  const users = new Map<string, DatasetUsers>(
    datasets.map(({ name, bus }) => [
      name,
      { name, bus, writers: [], readers: [], writtenAs: [], readAs: [] },
    ]),
  );
  for (const { project_id, job, dataset, direction } of edges)
    users.get(dataset)?.[direction === 'write' ? 'writers' : 'readers'].push({ project_id, job });
  for (const overlap of overlaps) {
    const [written, read] = [users.get(overlap.written), users.get(overlap.read)];
    if (!written || !read) continue;
    written.readAs.push(read);
    read.writtenAs.push(written);
  }
  return users;
}

function distinct(jobs: JobRef[]): JobRef[] {
  return uniqueBy(jobs, (job) => JSON.stringify(job));
}

/** The jobs that a reader of the dataset depends on. */
export function allWriters({ writers, writtenAs }: DatasetUsers): JobRef[] {
  return distinct([...writers, ...writtenAs.flatMap((other) => other.writers)]);
}

/** The jobs that depend on a writer of the dataset. */
export function allReaders({ readers, readAs }: DatasetUsers): JobRef[] {
  return distinct([...readers, ...readAs.flatMap((other) => other.readers)]);
}
