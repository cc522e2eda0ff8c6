import { uncapitalise } from '../../base/text/words';
import { formatAgo, formatDuration } from '../../base/time/format';
import { formatWallClock } from '../../base/time/zones';
import type { View } from '../../store/tower/view';
import { watchedBuses, type Freshness } from '../buses/freshness';
import { NO_DETAILS, type Trouble } from './trouble';

export function findStale(view: View, freshnessOf: (bus: string) => Freshness): Trouble[] {
  return watchedBuses(view).flatMap((bus): Trouble | [] => {
    const { stale, staleAt, within, next, lastWrite, lastRun } = freshnessOf(bus);
    if (!stale || lastWrite === null) return [];
    const expected = next ? dueInWords(next) : `every ${formatDuration(within ?? 0)}`;
    const ago = formatAgo(lastWrite, view.now);
    return {
      ...NO_DETAILS,
      kind: 'stale',
      bus,
      run: lastRun,
      summary: `${bus} should ${next ? 'have been' : 'be'} written ${expected}, and was last written ${ago}.`,
      detail: `Expected ${expected}; last written ${ago}.`,
      since: staleAt,
    };
  });
}

function dueInWords({ due, schedule }: NonNullable<Freshness['next']>): string {
  const { timezone, words } = schedule;
  return `by the run due ${formatWallClock(due, timezone)} ${timezone} (${uncapitalise(words)})`;
}
