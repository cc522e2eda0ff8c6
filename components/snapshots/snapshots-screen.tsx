'use client';

import { useMemo, type ReactNode } from 'react';
import { useComparison, useSnapshots, type Comparison } from '../api/queries';
import { Explorer } from '../graph/explorer';
import { Loaded, Skeleton } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { useSnapshotParams } from '../url/search-params';
import { Changes } from './changes';
import { Downloads, Pickers } from './controls';
import { History, HISTORY_PAGE } from './history';
import { snapshotNetwork } from './network';

function Topology({ comparison: { snapshot, diff } }: { comparison: Comparison }): ReactNode {
  const network = useMemo(() => snapshotNetwork(snapshot, diff), [snapshot, diff]);
  return (
    <>
      {/* A mark makes its node larger, so another pair needs a new layout. */}
      <Explorer key={`${snapshot.snapshot_id} ${diff?.old}`} network={network} className="lg:h-136" />
      {diff && <Changes diff={diff} />}
    </>
  );
}

export function SnapshotsScreen(): ReactNode {
  const [params] = useSnapshotParams();
  const reference = params.at || 'now';
  const page = Math.max(1, params.page);
  const history = useSnapshots(HISTORY_PAGE + 1, (page - 1) * HISTORY_PAGE);
  const shown = useComparison(reference, params.base);
  const isBlank = history.data?.snapshots.length === 0 && page === 1;
  return (
    <>
      <PageHeader title="Snapshots" description="The topology on any date, and what changed between two">
        {shown.data && !isBlank && <Downloads reference={reference} />}
      </PageHeader>
      {!isBlank && <Pickers snapshots={history.data?.snapshots ?? []} />}
      <Loaded query={shown} what="the snapshot" placeholder={<Skeleton className="h-136" />}>
        {(comparison) => <Topology comparison={comparison} />}
      </Loaded>
      <Loaded query={history} what="the history">
        {({ snapshots }) => (
          <History snapshots={snapshots} page={page} shownId={shown.data?.snapshot.snapshot_id} />
        )}
      </Loaded>
    </>
  );
}
