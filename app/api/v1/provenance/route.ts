import { getProvenance } from '@/lib/query/provenance/get-provenance';
import { ENDPOINTS } from '@/lib/service/http/endpoints';
import { route } from '@/lib/service/http/route';

export const GET = route(ENDPOINTS.provenance, ({ tower, query }) => getProvenance(tower, query));
