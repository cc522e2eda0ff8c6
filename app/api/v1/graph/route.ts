import { getGraph } from '@/lib/topology/get-graph';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.graph, ({ tower, query }) => getGraph(tower, query));
