import { readMeta } from '@/lib/meta';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.health, async ({ tower }) => {
  await readMeta(tower.store.read, 'revision');
  return { status: 'ok' as const };
});
