import { readEnvironment } from '../lib/environment';
import { openTower } from '../lib/open-tower';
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
    return await work(tower);
  } finally {
    await tower.store.close();
  }
}
