import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';
import { currentSnapshot } from '@/lib/snapshots/history';

export const GET = route(ENDPOINTS.topology, ({ tower, query }) => currentSnapshot(tower, query));
