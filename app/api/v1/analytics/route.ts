import { getAnalytics } from '@/lib/analytics/get-analytics';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.analytics, ({ tower, query }) => getAnalytics(tower, query));
