import { caseSensitiveTypoNotice } from '../../base/text/nearest';
import { composed } from '../../base/text/unicode';
import type { ProjectView } from '../shapes/projects';

/** A row of the registry, with its buses under their own names once the portfolio is built. */
export type Project = Omit<ProjectView, 'last_run' | 'admission' | 'schedule_words' | 'schedule_timezone'> & {
  file: string;
  line: number;
};

const STATE_SYNONYMS = new Map([
  ['proposed', 'draft'],
  ['experimental', 'alpha'],
  ['active', 'ga'],
  ['production', 'ga'],
]);

export function stateName(word: string): string {
  const lower = word.trim().toLowerCase();
  return STATE_SYNONYMS.get(lower) ?? lower;
}

export function isLive(state: string): boolean {
  return state !== 'sunset' && state !== 'archived';
}

export function blankProject(project_id: string, given: Partial<Project>): Project {
  const none = {
    title: null,
    bus_role: null,
    root: null,
    run_record_location: null,
    smoke_test: null,
    owner: null,
    group: null,
  };
  const unset = {
    reads_buses: null,
    writes_buses: null,
    schedule: null,
    timezone: null,
    cost_center: null,
    enforce_from: null,
  };
  const empty = { aliases: [], entrypoints: [], schema_versions: [], depends_on: [], extra: {} };
  const governed = {
    stated_lifecycle: null,
    version: null,
    sla_percent: null,
    performance_budget_ms: null,
    classification: null,
  };
  const lists = { dependencies: [], requires: [], links: [], endpoints: [] };
  return {
    project_id,
    ...governed,
    ...lists,
    source: 'registry',
    ...none,
    ...unset,
    ...empty,
    lifecycle: 'ga',
    file: '',
    line: 1,
    ...given,
  };
}

/** In upper case, it also names the project that has its lower-case form as an alias. */
export const UUID = /^[0-9A-F-]{36}$/;

export function projectTypo(name: string, projects: readonly Project[]): string | null {
  if (UUID.test(name) && projects.some(({ aliases }) => aliases.includes(name.toLowerCase()))) return null;
  return caseSensitiveTypoNotice(
    'project',
    composed(name),
    projects.flatMap(({ project_id, aliases }) => [project_id, ...aliases]),
  );
}
