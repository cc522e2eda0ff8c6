import type { Lineage } from '@/lib/model/shapes/lineage';
import type { Triage } from '@/lib/model/shapes/triage';
import { useMemo, type ReactNode } from 'react';
import { useLineage, useTriage } from '../api/queries';
import { Loaded } from '../ui/loaded';
import { buildJobNetwork } from './job-network';
import type { Network } from './network';

type Draw = (network: Network) => ReactNode;

function Built({ lineage, triage, draw }: { lineage: Lineage; triage: Triage; draw: Draw }): ReactNode {
  // A muted incident is quiet, and still blocks.
  return draw(
    useMemo(() => buildJobNetwork(lineage, [...triage.incidents, ...triage.muted]), [lineage, triage]),
  );
}

/** The network of jobs. It waits for the incidents too, or blocked jobs would look well until they came. */
export function LoadedJobs({ placeholder, children }: { placeholder: ReactNode; children: Draw }): ReactNode {
  const triageQuery = useTriage();
  return (
    <Loaded query={useLineage()} what="the jobs" placeholder={placeholder}>
      {(lineage) => (
        <Loaded query={triageQuery} what="the incidents" placeholder={placeholder}>
          {(triage) => <Built lineage={lineage} triage={triage} draw={children} />}
        </Loaded>
      )}
    </Loaded>
  );
}
