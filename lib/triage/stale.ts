import { findFreshness } from '../buses/freshness';
import type { View } from '../runs/run-sql';
import type { Edge } from '../shapes/buses';
import { formatAgo, formatDuration } from '../time/format';
import { NO_DETAILS, type Trouble } from './trouble';

export async function findStale(view: View, edges: readonly Edge[]): Promise<Trouble[]> {
  const found: Trouble[] = [];
  for (const [bus, { fresh_within }] of view.portfolio.buses) {
    if (fresh_within === undefined) continue;
    const { stale, lastWrite, lastRun } = await findFreshness(view, bus, edges);
    if (!stale || lastWrite === null) continue;
    found.push({
      ...NO_DETAILS,
      kind: 'stale',
      bus,
      run: lastRun,
      summary: `${bus} should be written every ${formatDuration(fresh_within)}, and was last written ${formatAgo(lastWrite, view.now)}.`,
      since: lastWrite + fresh_within,
    });
  }
  return found;
}
