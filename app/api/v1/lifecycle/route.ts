import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';
import { summariseLifecycle } from '@/lib/lifecycle/summary';

export const GET = route(ENDPOINTS.lifecycleSummary, ({ tower, query }) => summariseLifecycle(tower, query));
