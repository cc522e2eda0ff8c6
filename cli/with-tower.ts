import { readEnvironment } from '../lib/environment';
import { CodedError, errorMessage } from '../lib/errors';
import { readMeta } from '../lib/meta';
import { openStore, type StorePlace } from '../lib/open-store';
import { openTower, portfolioFolder } from '../lib/open-tower';
import { remoteAt, type Remote } from '../lib/remote/client';
import { noteTopology } from '../lib/snapshots/history';
import type { Tower } from '../lib/tower';
import type { Flags } from './define';
import { progressReporter } from './output/progress';
import { noteIfAny } from './output/text';

export async function withTower<T>(flags: Flags, work: (tower: Tower) => Promise<T>): Promise<T> {
  const tower = await openTower({
    ...placeOf(flags),
    onProgress: progressReporter(),
  });
  try {
    for (const notice of tower.portfolio.declarations.notices) noteIfAny(notice);
    const result = await work(tower);
    if ((await readMeta(tower.store.read, 'revision')) !== tower.firstRevision) await noteTopology(tower);
    return result;
  } finally {
    await tower.store.close();
  }
}

/** With --server, the store here is only a queue, and is never the shared database. */
export function placeOf(flags: Flags): StorePlace {
  const environment = {
    ...readEnvironment(),
    ...(flags.server !== undefined && { BUSMATRIX_DATABASE_URL: undefined }),
  };
  return { dir: portfolioFolder(flags.dir ?? '.'), environment };
}

/** For commands that must work whatever state the registry is in. */
export async function withStore<T>(flags: Flags, work: (store: Tower['store']) => Promise<T>): Promise<T> {
  const store = await openStore(placeOf(flags));
  return work(store).finally(() => store.close());
}

export function remoteOf({ server, token }: Flags): Remote | null {
  return typeof server === 'string'
    ? remoteAt(server, typeof token === 'string' ? token : readEnvironment().BUSMATRIX_TOKEN)
    : null;
}

export async function writing<T>(path: string, write: () => T | Promise<T>): Promise<T> {
  try {
    return await write();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new CodedError('bad-request', `Cannot write ${path}: ${errorMessage(error)}`);
  }
}
