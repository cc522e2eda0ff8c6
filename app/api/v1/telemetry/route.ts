import { CodedError } from '@/lib/errors';
import { answerIngest } from '@/lib/http/answer-ingest';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { readBody } from '@/lib/http/read-body';
import { route } from '@/lib/http/route';
import { slices } from '@/lib/ingest/ingest-request';
import { REQUEST } from '@/lib/ingest/origins';
import { importTelemetry, MOST_REFUSED } from '@/lib/telemetry/import';

export const POST = route(ENDPOINTS.postTelemetry, async ({ tower, query, request, caller }) => {
  const isTable = /csv|tab-separated/.test(request.headers.get('content-type') ?? '');
  const body = await readBody(request);
  if (!body.some((byte) => byte > 0x20)) throw new CodedError('bad-request', 'The request has no body.');
  const source = {
    name: isTable ? `${REQUEST}.csv` : REQUEST,
    bytes: slices(body),
    isFile: false,
    mostRefused: MOST_REFUSED,
  };
  return answerIngest(
    await importTelemetry(tower, {
      ...source,
      decimal: query.decimal,
      dateOrder: query.date_order,
      onlyProject: caller.project,
    }),
  );
});
