import { listProjects } from '@/lib/projects/list-projects';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.projects, ({ tower, query }) => listProjects(tower, query));
