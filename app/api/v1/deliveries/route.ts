import { ENDPOINTS } from '@/lib/http/endpoints';
import { readJson } from '@/lib/http/read-body';
import { route } from '@/lib/http/route';
import { receiveDelivery } from '@/lib/remote/receive';
import { deliveryShape } from '@/lib/shapes/delivery';

export const POST = route(ENDPOINTS.postDelivery, async ({ tower, request, caller }) =>
  receiveDelivery(tower, await readJson(request, deliveryShape), caller.project),
);
