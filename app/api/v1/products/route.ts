import { ENDPOINTS } from '@/lib/http/endpoints';
import { readBody } from '@/lib/http/read-body';
import { json } from '@/lib/http/respond';
import { route } from '@/lib/http/route';
import { registerProduct } from '@/lib/products/register';
import { parseJson } from '@/lib/text/read-json';
import { parseYamlBody } from '@/lib/text/read-yaml';

export const POST = route(ENDPOINTS.postProduct, async ({ tower, request, caller }) => {
  const parse = request.headers.get('content-type')?.includes('yaml') ? parseYamlBody : parseJson;
  return json(
    await registerProduct(tower, parse(await readBody(request), 'The body'), caller.name ?? 'api'),
    201,
  );
});
