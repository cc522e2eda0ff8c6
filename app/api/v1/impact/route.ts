import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';
import { getImpact } from '@/lib/topology/impact';

export const GET = route(ENDPOINTS.impact, ({ tower, query }) => getImpact(tower, query.id, query));
