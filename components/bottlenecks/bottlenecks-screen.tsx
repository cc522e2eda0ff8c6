'use client';

import { Gauge } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Bus } from '@/lib/shapes/buses';
import { plural } from '@/lib/text/words';
import { RUN_RECORDS_BUS } from '@/lib/vocabulary';
import { useBus, useBuses } from '../api/queries';
import { useServerStatus } from '../api/server-status';
import { BacklogNote } from '../bus/bus-stats';
import { BusCharts } from '../charts/bus-charts';
import { Card } from '../ui/card';
import { Capped } from '../ui/disclosure';
import { EmptyState } from '../ui/empty-state';
import { countFailures, countRuns, visible } from '../ui/format';
import { GettingStarted } from '../ui/getting-started';
import { TextLink } from '../ui/link';
import { Loaded, PageSkeleton, Skeleton } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { QuietWindow, WindowPicker } from '../ui/window';
import { busHref, useWindow } from '../url/search-params';

function Charts({ bus, since }: { bus: string; since: string }): ReactNode {
  return (
    <Loaded query={useBus(bus, since)} what="the charts" placeholder={<Skeleton className="m-3 h-47" />}>
      {(detail) => <BusCharts bus={detail} runs="failed" />}
    </Loaded>
  );
}

function BusLoad({ bus }: { bus: Bus }): ReactNode {
  const [since] = useWindow();
  const runs = countRuns(bus.runs);
  const lastRun = bus.last_runs.at(-1)?.ts;
  const summary = (
    <>
      {!!bus.backlog && (
        <span className="text-ink font-medium">{plural(bus.backlog, 'item')} waiting · </span>
      )}
      <BacklogNote bus={bus} /> ·{' '}
      <TextLink href={busHref(bus.bus, { since })}>{plural(runs, 'run')}</TextLink>
    </>
  );
  return (
    <Card title={visible(bus.bus)} aside={summary}>
      {runs === 0 && lastRun ? (
        <div className="p-3">
          <QuietWindow lastRun={lastRun} />
        </div>
      ) : (
        <Charts bus={bus.bus} since={since} />
      )}
    </Card>
  );
}

function BusLoads({ buses }: { buses: Bus[] }): ReactNode {
  const { has_runs } = useServerStatus();
  if (!has_runs) return <GettingStarted />;
  const used = buses
    .filter((bus) => bus.bus !== RUN_RECORDS_BUS && bus.last_runs.length > 0)
    .sort((a, b) => (b.backlog ?? -1) - (a.backlog ?? -1) || countFailures(b.runs) - countFailures(a.runs));
  if (used.length === 0) {
    return (
      <Card>
        <EmptyState icon={Gauge} title="No run has used a bus">
          Name a bus in the runs’ inputs and outputs, or give a bus its paths in busmatrix.yaml.
        </EmptyState>
      </Card>
    );
  }
  return (
    <Capped items={used} most={12}>
      {(shown) => shown.map((bus) => <BusLoad key={bus.bus} bus={bus} />)}
    </Capped>
  );
}

export function BottlenecksScreen(): ReactNode {
  const [since] = useWindow();
  return (
    <>
      <PageHeader
        title="Bottlenecks"
        description="Buses by backlog, largest first. Click a chart for the runs behind it."
      >
        <WindowPicker />
      </PageHeader>
      <Loaded query={useBuses(since)} what="the buses" placeholder={<PageSkeleton />}>
        {({ buses }) => <BusLoads buses={buses} />}
      </Loaded>
    </>
  );
}
