import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';
import { search } from '@/lib/search/search';

export const GET = route(ENDPOINTS.search, ({ tower, query }) => search(tower, query.q));
