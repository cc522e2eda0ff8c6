import { FAILED } from '@/lib/base/core/vocabulary';
import { formatRate } from '@/lib/base/text/words';
import type { JobState } from '@/lib/model/shapes/jobs';

export function formatSuccess(rate: number | null): string {
  return rate === null ? '–' : formatRate(rate);
}

/** A job whose last run failed raises no incident if it is muted or sunset, and still comes before the healthy ones. */
function urgencyOf({ trouble, quiet, last_run }: JobState): number {
  if (trouble) return trouble === 'missed' ? 2 : 3;
  if (quiet) return 1;
  return Number(last_run !== null && [...FAILED, 'lost'].includes(last_run.status));
}

export function brokenFirst<T extends JobState>(jobs: readonly T[]): T[] {
  return jobs.toSorted((a, b) => urgencyOf(b) - urgencyOf(a));
}
