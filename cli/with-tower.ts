import { readEnvironment } from '../lib/environment';
import { readMeta } from '../lib/meta';
import { openTower } from '../lib/open-tower';
import { noteTopology } from '../lib/snapshots/history';
import type { Tower } from '../lib/tower';
import type { Flags } from './define';
import { progressReporter } from './output/progress';
import { note } from './output/text';

export async function withTower<T>(flags: Flags, work: (tower: Tower) => Promise<T>): Promise<T> {
  const tower = await openTower({
    dir: flags.dir ?? '.',
    environment: readEnvironment(),
    onProgress: progressReporter(),
  });
  try {
    for (const notice of tower.portfolio.declarations.notices) note(`note: ${notice}`);
    const result = await work(tower);
    if ((await readMeta(tower.store.read, 'revision')) !== tower.firstRevision) await noteTopology(tower);
    return result;
  } finally {
    await tower.store.close();
  }
}
