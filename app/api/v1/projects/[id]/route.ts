import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';
import { getProject } from '@/lib/projects/get-project';

export const GET = route(ENDPOINTS.project, ({ tower, query, param }) =>
  getProject(tower, param('id'), query),
);
