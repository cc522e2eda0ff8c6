import { viewOf } from '../runs/run-sql';
import type { Bus, BusList } from '../shapes/buses';
import { describeWindow, type TimeOptions } from '../time/moment';
import { findTopology } from '../topology/edges';
import type { Tower } from '../tower';
import { describeBus } from './describe-bus';

export async function listBuses(tower: Tower, options: TimeOptions = {}): Promise<BusList> {
  const view = viewOf(tower, options);
  const { edges, buses: names } = await findTopology(view);
  const buses: Bus[] = [];
  for (const bus of names) buses.push((await describeBus(view, bus, edges, view.now)).summary);
  return { window: describeWindow(view), buses };
}
