import { ENDPOINTS } from '@/lib/http/endpoints';
import { route } from '@/lib/http/route';
import { diffSnapshots } from '@/lib/snapshots/diff';
import { findSnapshot } from '@/lib/snapshots/history';

export const GET = route(ENDPOINTS.diff, async ({ tower, query }) =>
  diffSnapshots(await findSnapshot(tower, query.old), await findSnapshot(tower, query.new)),
);
