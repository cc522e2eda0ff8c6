import { ingestRequest } from '@/lib/intake/ingest/ingest-request';
import { getLineage } from '@/lib/query/jobs/get-lineage';
import { EXPORTERS, exportLineage } from '@/lib/query/snapshots/export';
import { answerIngest } from '@/lib/service/http/answer-ingest';
import { ENDPOINTS } from '@/lib/service/http/endpoints';
import { readBody } from '@/lib/service/http/read-body';
import { text } from '@/lib/service/http/respond';
import { route } from '@/lib/service/http/route';

export const GET = route(ENDPOINTS.lineage, async ({ tower, query: { format, ...time } }) => {
  const lineage = await getLineage(tower, time);
  return format === 'json' ? lineage : text(exportLineage(lineage, format), EXPORTERS[format].mediaType);
});

export const POST = route(ENDPOINTS.postLineage, async ({ tower, request, caller }) => {
  const outcome = await ingestRequest(tower, {
    body: await readBody(request),
    onlyProject: caller.project,
    lineageOnly: true,
  });
  return answerIngest(outcome);
});
