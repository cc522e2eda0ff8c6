import { listJobs } from '@/lib/query/jobs/list-jobs';
import { ENDPOINTS } from '@/lib/service/http/endpoints';
import { route } from '@/lib/service/http/route';

export const GET = route(ENDPOINTS.jobs, ({ tower, query }) => listJobs(tower, query));
