import { getOverview } from '@/lib/overview/get-overview';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.overview, ({ tower, query }) => getOverview(tower, query));
