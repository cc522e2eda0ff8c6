import { EXPORTERS } from '@/lib/query/snapshots/export';
import { findSnapshot } from '@/lib/query/snapshots/history';
import { ENDPOINTS } from '@/lib/service/http/endpoints';
import { text } from '@/lib/service/http/respond';
import { route } from '@/lib/service/http/route';

export const GET = route(ENDPOINTS.snapshot, async ({ tower, query, param }) => {
  const snapshot = await findSnapshot(tower, param('reference'));
  if (query.format === undefined) return snapshot;
  const { ending, mediaType, write } = EXPORTERS[query.format];
  return text(write(snapshot), mediaType, `topology-${snapshot.snapshot_id}.${ending}`);
});
