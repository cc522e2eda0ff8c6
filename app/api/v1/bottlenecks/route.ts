import { getBottlenecks } from '@/lib/bottlenecks/get-bottlenecks';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.bottlenecks, ({ tower, query }) => getBottlenecks(tower, query));
