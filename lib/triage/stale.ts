import { findFreshness } from '../buses/freshness';
import { groupBy } from '../collections';
import type { View } from '../runs/run-sql';
import type { Edge } from '../shapes/buses';
import { formatAgo, formatDuration } from '../time/format';
import { NO_DETAILS, type Trouble } from './trouble';

export async function findStale(view: View, edges: readonly Edge[]): Promise<Trouble[]> {
  const edgesOf = groupBy(edges, ({ bus }) => bus);
  const found: Trouble[] = [];
  for (const [bus, { fresh_within }] of view.portfolio.buses) {
    if (fresh_within === undefined) continue;
    const { stale, lastWrite, lastRun } = await findFreshness(view, bus, edgesOf.get(bus) ?? []);
    if (!stale || lastWrite === null) continue;
    const [every, ago] = [formatDuration(fresh_within), formatAgo(lastWrite, view.now)];
    found.push({
      ...NO_DETAILS,
      kind: 'stale',
      bus,
      run: lastRun,
      summary: `${bus} should be written every ${every}, and was last written ${ago}.`,
      detail: `Expected every ${every}; last written ${ago}.`,
      since: lastWrite + fresh_within,
    });
  }
  return found;
}
