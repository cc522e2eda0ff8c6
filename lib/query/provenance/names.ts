import { isPresent } from '../../base/core/collections';
import { shownPath } from '../../base/files/paths';
import type { ItemVersion } from '../../model/shapes/provenance';
import { namesOf } from '../../store/rows/names';
import type { View } from '../../store/tower/view';
import type { Target } from './load-io';

export type Namer = (
  target: Target & { bus?: number | null },
) => Pick<ItemVersion, 'name' | 'item_id' | 'bus' | 'project_id'>;

export async function loadNames(
  { q, portfolio: { layout } }: View,
  targets: readonly Target[],
): Promise<Namer> {
  const keys = (field: keyof Target): number[] => targets.map((target) => target[field]).filter(isPresent);
  const itemName = await namesOf(q, 'items', keys('item'));
  const pathName = await namesOf(q, 'paths', keys('path'));
  const projectName = await namesOf(q, 'projects', keys('rootlessIn'));
  const busName = await namesOf(q, 'buses');
  return ({ item, path, rootlessIn, bus = null }) => {
    const itemId = item === null ? null : itemName(item);
    const key = path === null ? null : pathName(path);
    return {
      name: key === null ? (itemId ?? '') : shownPath(key),
      item_id: itemId,
      // A file that only a manifest lists is stored without its bus.
      bus: bus === null ? key && layout.busOf(layout.fromKey(key)) : busName(bus),
      project_id: rootlessIn === null ? null : projectName(rootlessIn),
    };
  };
}
