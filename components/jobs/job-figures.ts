import { FAILED } from '@/lib/base/core/vocabulary';
import type { JobState } from '@/lib/model/shapes/jobs';

/** Rounded down, so that a job that has failed never shows 100%. */
export function formatRate(rate: number | null): string {
  return rate === null ? '–' : `${Math.floor(rate * 100 + 1e-9)}%`;
}

/** A job whose last run failed raises no incident if it is muted or sunset, and still comes before the healthy ones. */
function urgencyOf({ trouble, last_run }: JobState): number {
  if (trouble) return trouble === 'missed' ? 2 : 3;
  return Number(last_run !== null && [...FAILED, 'lost'].includes(last_run.status));
}

export function brokenFirst<T extends JobState>(jobs: readonly T[]): T[] {
  return jobs.toSorted((a, b) => urgencyOf(b) - urgencyOf(a));
}
