import { groupBy } from '../../base/core/collections';
import { composed } from '../../base/text/unicode';
import { matchesWildcards } from '../../base/text/wildcards';
import type { JobConfig } from '../declarations/config/jobs';

/** The `jobs` of the configuration, each under its project's id in the registry. */
export class JobSettings {
  /** Entries that name one job are merged, and a later setting wins. */
  readonly all: JobConfig[];
  private readonly byProject: Map<string, JobConfig[]>;

  constructor(entries: readonly JobConfig[], projectId: (name: string) => string) {
    const named = entries.map((entry) => ({ ...entry, project: projectId(entry.project) }));
    this.all = [...groupBy(named, ({ project, job }) => `${project}\0${job}`).values()].map((same) =>
      same.reduce((merged, entry) => ({
        ...merged,
        ...entry,
        matches: merged.matches.concat(entry.matches),
      })),
    );
    this.byProject = groupBy(this.all, ({ project }) => project);
  }

  /** The entry for a job's name as a run gives it: the one of that name, else the first that matches it. */
  find(project: string, written: string): JobConfig | undefined {
    const entries = this.byProject.get(project);
    if (!entries) return undefined;
    const name = composed(written);
    return (
      entries.find(({ job }) => job === name) ??
      entries.find(({ matches }) => matches.some((pattern) => matchesWildcards(pattern, name)))
    );
  }
}
