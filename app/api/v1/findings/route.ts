import { listFindings } from '@/lib/findings/list-findings';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.findings, ({ tower, query }) => listFindings(tower, query));
