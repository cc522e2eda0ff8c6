import { answerIngest } from '@/lib/http/answer-ingest';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { readBody } from '@/lib/http/read-body';
import { route } from '@/lib/http/route';
import { ingestRequest } from '@/lib/ingest/ingest-request';

export const POST = route(ENDPOINTS.postLineage, async ({ tower, request, caller }) => {
  const { result } = await ingestRequest(tower, {
    body: await readBody(request),
    onlyProject: caller.project,
    lineageOnly: true,
  });
  return answerIngest(result);
});
