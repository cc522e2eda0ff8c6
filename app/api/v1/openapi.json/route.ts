import { openApiDocument } from '@/lib/http/openapi';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';

export const GET = route(ENDPOINTS.openApi, async ({ tower }) => openApiDocument(tower.options.version));
