import { realpathSync } from 'node:fs';
import { CodedError } from './errors';
import { packageVersion } from './installation';
import { openStore, type StorePlace } from './open-store';
import { fromSystem } from './portfolio/paths';
import { statOrNull } from './portfolio/patterns';
import { Tower, type TowerOptions } from './tower';

export type OpenOptions = StorePlace & Partial<Omit<TowerOptions, 'store' | 'version'>>;

/** Opens a portfolio folder and its database, and judges the stored runs by today's registry. */
export async function openTower({ environment, patienceMs, ...options }: OpenOptions): Promise<Tower> {
  const dir = portfolioFolder(options.dir);
  const store = await openStore({ dir, environment, patienceMs });
  try {
    return await Tower.open({ clock: Date.now, ...options, dir, store, version: packageVersion() });
  } catch (error) {
    await store.close();
    throw error;
  }
}

export function portfolioFolder(given: string): string {
  if (!statOrNull(given)?.isDirectory()) throw new CodedError('bad-request', `${given}: no such folder`);
  return fromSystem(realpathSync(given));
}
