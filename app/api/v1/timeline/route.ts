import { getTimeline } from '@/lib/query/jobs/timeline';
import { ENDPOINTS } from '@/lib/service/http/endpoints';
import { route } from '@/lib/service/http/route';

export const GET = route(ENDPOINTS.timeline, ({ tower, query }) => getTimeline(tower, query));
