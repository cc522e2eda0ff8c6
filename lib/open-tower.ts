import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { openSqlite } from '../db/sqlite';
import type { Store } from '../db/store';
import type { Environment } from './environment';
import { CodedError, errorMessage } from './errors';
import { packageRoot, packageVersion } from './installation';
import { fromSystem } from './portfolio/paths';
import { statOrNull } from './portfolio/patterns';
import { Tower, type TowerOptions } from './tower';

export interface OpenOptions extends Partial<Omit<TowerOptions, 'store' | 'version'>> {
  dir: string;
  environment: Partial<Environment>;
  /** How long a write waits for another process's write. */
  patienceMs?: number;
}

/** Opens a portfolio folder and its database, and judges the stored runs by today's registry. */
export async function openTower({
  environment,
  patienceMs = 60_000,
  ...options
}: OpenOptions): Promise<Tower> {
  const dir = portfolioFolder(options.dir);
  const store = await openStore(resolve(dir, environment.BUSMATRIX_DATA_DIR ?? '.busmatrix'), patienceMs);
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

async function openStore(dataDir: string, patienceMs: number): Promise<Store> {
  const file = join(dataDir, 'busmatrix.db');
  try {
    // Only a folder of our own making may ignore all that it holds.
    if (
      mkdirSync(dataDir, { recursive: true }) ||
      (dataDir.endsWith('.busmatrix') && !existsSync(join(dataDir, '.gitignore')))
    ) {
      writeFileSync(join(dataDir, '.gitignore'), '*\n');
    }
    return await openSqlite({
      file,
      migrationsFolder: join(packageRoot(), 'db', 'migrations', 'sqlite'),
      patienceMs,
    });
  } catch (error) {
    throw new CodedError('store-unavailable', `${file}: ${errorMessage(error)}`);
  }
}
