import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';
import { triage } from '@/lib/triage/triage';

export const GET = route(ENDPOINTS.triage, ({ tower, query }) => triage(tower, query));
