import { getStatus } from '@/lib/overview/get-status';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.status, ({ tower }) => getStatus(tower));
