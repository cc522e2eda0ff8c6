import { ENDPOINTS } from '@/lib/http/endpoints';
import { json, problem } from '@/lib/http/respond';
import { route } from '@/lib/http/route';
import { askGateway } from '@/lib/lifecycle/gateway';

export const GET = route(ENDPOINTS.gateway, async ({ tower, param }) => {
  const { state, headers, refusal } = askGateway(tower, param('id'));
  const response = refusal ? problem(refusal, { state }) : json({ state });
  for (const [name, value] of Object.entries(headers)) response.headers.set(name, value);
  return response;
});
