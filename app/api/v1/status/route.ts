import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';
import { getStatus } from '@/lib/overview/get-status';

export const GET = route(ENDPOINTS.status, ({ tower, caller }) => getStatus(tower, caller));
