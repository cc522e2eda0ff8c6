import { viewOf } from '../runs/run-sql';
import { keep } from '../snapshots/history';
import { takeSnapshot } from '../snapshots/take';
import { DAY, toIso } from '../time/format';
import type { Tower } from '../tower';

const DAYS_AGO = [25, 21, 14, 10, 7, 4, 2];

/** Gives the sample the snapshots that a server would have kept, had it been running through its history. */
export async function backdateSnapshots(tower: Tower): Promise<void> {
  for (const days of DAYS_AGO) {
    const at = tower.clock() - days * DAY;
    await keep(tower, await takeSnapshot(viewOf(tower, { at: toIso(at) })), at);
  }
}
