import { listBuses } from '@/lib/buses/list-buses';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.buses, ({ tower, query }) => listBuses(tower, query));
