import { listQuarantine } from '@/lib/ingest/quarantine';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.quarantine, ({ tower, query }) => listQuarantine(tower, query));
