import { groupBy } from '../../base/core/collections';
import { composed } from '../../base/text/unicode';
import type { JobConfig } from '../declarations/config/jobs';

/** The `jobs` of the configuration, each under its project's id in the registry. */
export class JobSettings {
  /** Entries that name one job are merged, and a later setting wins. */
  readonly all: JobConfig[];
  private readonly byProject: Map<string, (JobConfig & { patterns: string[][] })[]>;

  constructor(entries: readonly JobConfig[], projectId: (name: string) => string) {
    const named = entries.map((entry) => ({ ...entry, project: projectId(entry.project) }));
    this.all = [...groupBy(named, ({ project, job }) => `${project}\0${job}`).values()].map((same) =>
      same.reduce((merged, entry) => ({
        ...merged,
        ...entry,
        matches: merged.matches.concat(entry.matches),
      })),
    );
    this.byProject = groupBy(
      this.all.map((entry) => ({ ...entry, patterns: entry.matches.map((glob) => [...glob]) })),
      ({ project }) => project,
    );
  }

  /** The entry for a job's name as a run gives it: the one of that name, else the first that matches it. */
  find(project: string, written: string): JobConfig | undefined {
    const entries = this.byProject.get(project);
    if (!entries) return undefined;
    const name = composed(written);
    return (
      entries.find(({ job }) => job === name) ??
      entries.find(({ patterns }) => patterns.some((pattern) => matchesGlob(pattern, [...name])))
    );
  }
}

/** Only `*` and `?` are special, because job names hold slashes, dots and brackets that a path glob would interpret. */
function matchesGlob(pattern: readonly string[], name: readonly string[]): boolean {
  let [at, star, resumeAt] = [0, -1, 0];
  for (let next = 0; next < name.length;) {
    if (pattern[at] === '*') [star, resumeAt] = [at++, next];
    else if (pattern[at] === '?' || pattern[at] === name[next]) [at, next] = [at + 1, next + 1];
    else if (star >= 0) [at, next] = [star + 1, ++resumeAt];
    else return false;
  }
  return pattern.slice(at).every((char) => char === '*');
}
