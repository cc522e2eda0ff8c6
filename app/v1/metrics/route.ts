import { ENDPOINTS } from '@/lib/http/endpoints';
import { readBody } from '@/lib/http/read-body';
import { route, type Handler } from '@/lib/http/route';
import { receiveMetrics } from '@/lib/telemetry/otlp';
import { asOtlpFailure } from '@/lib/telemetry/otlp-failure';
import { decodeExport, encodeAnswer, requireEncoding } from '@/lib/telemetry/otlp-wire';

const receive = route(ENDPOINTS.postMetrics, async ({ tower, request, caller }) => {
  const encoding = requireEncoding(request.headers.get('content-type'));
  const result = await receiveMetrics(tower, decodeExport(await readBody(request), encoding), caller.project);
  return new Response(encodeAnswer('Response', result, encoding), { headers: { 'Content-Type': encoding } });
});

export const POST: Handler = async (request, context) => {
  const answer = await receive(request, context);
  return answer.ok ? answer : asOtlpFailure(answer, request.headers.get('content-type'));
};
