import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';
import { listSnapshots } from '@/lib/snapshots/history';

export const GET = route(ENDPOINTS.snapshots, ({ tower, query }) => listSnapshots(tower, query));
