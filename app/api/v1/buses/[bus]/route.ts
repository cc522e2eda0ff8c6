import { getBus } from '@/lib/buses/get-bus';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.bus, ({ tower, query, param }) => getBus(tower, param('bus'), query));
