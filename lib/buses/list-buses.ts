import { groupBy } from '../collections';
import { viewOf } from '../runs/run-sql';
import type { Bus, BusList } from '../shapes/buses';
import { describeWindow, type TimeOptions } from '../time/moment';
import { pacer } from '../time/pacer';
import { findTopology } from '../topology/edges';
import type { Tower } from '../tower';
import { describeBus } from './describe-bus';
import { findFreshness } from './freshness';

export async function listBuses(tower: Tower, options: TimeOptions = {}): Promise<BusList> {
  const view = viewOf(tower, options);
  const { edges, buses: names } = await findTopology(view);
  const freshnessOf = await findFreshness(view, names, edges);
  const edgesOf = groupBy(edges, ({ bus }) => bus);
  const pace = pacer();
  const buses: Bus[] = [];
  for (const bus of names) {
    buses.push((await describeBus(view, bus, edgesOf.get(bus) ?? [], freshnessOf(bus), view.now)).summary);
    await pace();
  }
  return { window: describeWindow(view), buses };
}
