import type { ProjectView } from '../shapes/projects';

/** A row of the registry, with its buses under their own names once the portfolio is built. */
export type Project = Omit<ProjectView, 'last_run' | 'admission'> & { file: string; line: number };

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
