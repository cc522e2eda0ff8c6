import { getJob } from '@/lib/query/jobs/get-job';
import { ENDPOINTS } from '@/lib/service/http/endpoints';
import { route } from '@/lib/service/http/route';

export const GET = route(ENDPOINTS.job, ({ tower, query }) => getJob(tower, query));
