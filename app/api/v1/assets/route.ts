import { listContracts } from '@/lib/contracts/list-contracts';
import { registerAsset } from '@/lib/contracts/register';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { readBody } from '@/lib/http/read-body';
import { json } from '@/lib/http/respond';
import { route } from '@/lib/http/route';
import { assetShape } from '@/lib/shapes/contracts';
import { parseInput } from '@/lib/shapes/parse-input';
import { parseJson } from '@/lib/text/read-json';

export const GET = route(ENDPOINTS.assets, ({ tower }) => listContracts(tower));

export const POST = route(ENDPOINTS.postAsset, async ({ tower, request }) => {
  const asset = parseInput(assetShape, parseJson(await readBody(request), 'The body'));
  return json(asset, (await registerAsset(tower, asset)) ? 201 : 200);
});
