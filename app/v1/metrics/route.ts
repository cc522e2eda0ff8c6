import { ENDPOINTS } from '@/lib/http/endpoints';
import { readBody } from '@/lib/http/read-body';
import { route } from '@/lib/http/route';
import { describeError } from '@/lib/errors';
import { receiveMetrics } from '@/lib/telemetry/otlp';
import { decodeExport, encodeAnswer, otlpEncoding } from '@/lib/telemetry/otlp-wire';

const INVALID_ARGUMENT = 3;

export const POST = route(ENDPOINTS.postMetrics, async ({ tower, request, caller }) => {
  const encoding = otlpEncoding(request.headers.get('content-type'));
  const headers = { 'Content-Type': encoding };
  try {
    const result = await receiveMetrics(
      tower,
      decodeExport(await readBody(request), encoding),
      caller.project,
    );
    return new Response(encodeAnswer('Response', result, encoding), { headers });
  } catch (error) {
    const { status, detail } = describeError(error);
    if (status >= 500) throw error;
    return new Response(encodeAnswer('Status', { code: INVALID_ARGUMENT, message: detail }, encoding), {
      status,
      headers,
    });
  }
});
