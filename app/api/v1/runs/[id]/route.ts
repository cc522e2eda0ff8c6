import { getRun } from '@/lib/runs/get-run';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.run, ({ tower, query, param }) => getRun(tower, param('id'), query));
