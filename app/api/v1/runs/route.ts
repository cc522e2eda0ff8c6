import { answerIngest } from '@/lib/http/answer-ingest';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { readBody } from '@/lib/http/read-body';
import { route } from '@/lib/http/route';
import { ingestRequest } from '@/lib/ingest/ingest-request';
import { listRuns } from '@/lib/runs/list-runs';

export const GET = route(ENDPOINTS.runs, ({ tower, query }) => listRuns(tower, query));

export const POST = route(ENDPOINTS.postRuns, async ({ tower, query, request, caller }) => {
  const { result } = await ingestRequest(tower, {
    body: await readBody(request),
    onlyProject: caller.project,
    project: query.project_id,
  });
  return answerIngest(result);
});
