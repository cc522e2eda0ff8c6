'use client';

import type { ReactNode } from 'react';
import type { Bus } from '@/lib/shapes/buses';
import type { Finding } from '@/lib/shapes/findings';
import type { Overview } from '@/lib/shapes/overview';
import { useBuses, useFindings, useOverview, useTriage } from '../api/queries';
import { useServerStatus } from '../api/server-status';
import { FindingsCard } from '../findings/findings-card';
import { RunTable } from '../run/run-table';
import { Card } from '../ui/card';
import { Capped } from '../ui/disclosure';
import { countRuns } from '../ui/format';
import { GettingStarted } from '../ui/getting-started';
import { TextLink } from '../ui/link';
import { Loaded, PageSkeleton } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { QuietWindow, WindowPicker } from '../ui/window';
import { FAILED_OR_LOST, findingsHref, runsHref, useWindow } from '../url/search-params';
import { BusTable } from './bus-table';
import { Coverage } from './coverage';
import type { Triage } from '@/lib/shapes/triage';
import { StoppedWork } from './stopped-work';
import { Violations } from './violations';
import { Headline } from './headline';
import { Invariants } from './invariants';

interface BodyProps {
  triage: Triage;
  overview: Overview;
  buses: Bus[];
  findings: Finding[];
}

function OverviewBody({ triage, overview, buses, findings }: BodyProps): ReactNode {
  const { has_runs, last_run_at } = useServerStatus();
  if (!has_runs) {
    return (
      <>
        <GettingStarted />
        {findings.length > 0 && <FindingsCard findings={findings} href={findingsHref()} />}
        <Coverage projects={overview.projects} />
      </>
    );
  }
  return (
    <>
      {countRuns(overview.runs) === 0 && last_run_at && <QuietWindow lastRun={last_run_at} />}
      <Headline incidents={triage.incidents} overview={overview} buses={buses} findings={findings} />
      <StoppedWork triage={triage} />
      <div className="grid grid-cols-1 gap-4 xl:grid-cols-2">
        <Violations incidents={triage.incidents} />
        <Invariants invariants={overview.invariants} />
      </div>
      <BusTable buses={buses} />
      {overview.recent_failures.length > 0 && (
        <Card
          title="Recent failures"
          aside={<TextLink href={runsHref({ status: FAILED_OR_LOST })}>See all</TextLink>}
        >
          <Capped items={overview.recent_failures} most={5}>
            {(runs) => <RunTable label="Recent failures" runs={runs} />}
          </Capped>
        </Card>
      )}
      <Coverage projects={overview.projects} />
    </>
  );
}

export function OverviewScreen(): ReactNode {
  const [since] = useWindow();
  const triageQuery = useTriage();
  const overviewQuery = useOverview(since);
  const busesQuery = useBuses(since);
  const findingsQuery = useFindings();
  const placeholder = <PageSkeleton />;
  return (
    <>
      <PageHeader title="Overview" description="Where you have to step in">
        <WindowPicker />
      </PageHeader>
      {/* All four at once, so that no card pushes another down as it arrives. */}
      <Loaded query={overviewQuery} what="the overview" placeholder={placeholder}>
        {(overview) => (
          <Loaded query={busesQuery} what="the buses" placeholder={placeholder}>
            {({ buses }) => (
              <Loaded query={findingsQuery} what="the findings" placeholder={placeholder}>
                {({ findings }) => (
                  <Loaded query={triageQuery} what="the incidents" placeholder={placeholder}>
                    {(triage) => (
                      <OverviewBody triage={triage} overview={overview} buses={buses} findings={findings} />
                    )}
                  </Loaded>
                )}
              </Loaded>
            )}
          </Loaded>
        )}
      </Loaded>
    </>
  );
}
