import { listItems } from '@/lib/buses/list-items';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.items, ({ tower, query, param }) => listItems(tower, param('bus'), query));
