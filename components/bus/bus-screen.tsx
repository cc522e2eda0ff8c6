'use client';

import { unique } from '@/lib/base/core/collections';
import { RUN_RECORDS_BUS } from '@/lib/base/core/vocabulary';
import type { BusDetail } from '@/lib/model/shapes/buses';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { isNotFound } from '../api/client';
import { useBus } from '../api/queries';
import { useServerStatus } from '../api/server-status';
import { BusCharts } from '../charts/bus-charts';
import { FindingsOf } from '../findings/findings-of';
import { IncidentsOf } from '../overview/incidents-of';
import { countRuns } from '../run/run-counts';
import { Card } from '../ui/card';
import { EmptyState } from '../ui/empty-state';
import { visible } from '../ui/format';
import { GettingStarted } from '../ui/getting-started';
import { Loaded, PageSkeleton } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Tabs } from '../ui/tabs';
import { Name } from '../ui/text';
import { QuietWindow, WindowPicker } from '../ui/window';
import { busHref, useItemParams, useRunFilters, useWindow } from '../url/search-params';
import { BusParties } from './bus-parties';
import { BusSettings } from './bus-settings';
import { BusStats } from './bus-stats';
import { isUsed } from './freshness';
import { BusItems } from './item-list';
import { BusRuns, EveryRun } from './run-list';
import { UnusedBus } from './unused-bus';
import { WriterSchedules } from './writer-schedules';

function Activity({ bus }: { bus: BusDetail }): ReactNode {
  const lastRun = bus.last_runs.at(-1)?.ts;
  return (
    <>
      <BusStats bus={bus} />
      {countRuns(bus.runs) > 0 ? (
        <Card>
          <BusCharts bus={bus} />
        </Card>
      ) : (
        lastRun && <QuietWindow lastRun={lastRun} />
      )}
    </>
  );
}

function RunsAndItems({ bus }: { bus: BusDetail }): ReactNode {
  const [since] = useWindow();
  const [filters] = useRunFilters();
  const [{ view }] = useItemParams();
  const tabs = [
    { label: 'Runs', href: busHref(bus.bus, { ...filters, since }), current: view === 'runs' },
    {
      label: 'Items',
      href: busHref(bus.bus, { ...filters, since, view: 'items' }),
      current: view === 'items',
    },
  ];
  return (
    <div className="space-y-3">
      <Tabs label="Runs or items" tabs={tabs} />
      {view === 'items' ? <BusItems bus={bus} /> : <BusRuns bus={bus} />}
    </div>
  );
}

function BusBody({ bus }: { bus: BusDetail }): ReactNode {
  const { has_runs } = useServerStatus();
  if (bus.bus === RUN_RECORDS_BUS) {
    if (!has_runs) return <GettingStarted />;
    return (
      <>
        <Activity bus={bus} />
        <EveryRun />
      </>
    );
  }
  if (!isUsed(bus) && !bus.index_entries && !bus.index_problem) return <UnusedBus bus={bus.bus} />;
  return (
    <>
      {/* A run that failed before it wrote is not among the bus's runs. */}
      <IncidentsOf
        projects={bus.writers.map(({ project_id }) => project_id)}
        title="Trouble with its writers"
      />
      <Activity bus={bus} />
      <div className="grid grid-cols-1 items-start gap-4 xl:grid-cols-[minmax(0,1fr)_21rem]">
        <RunsAndItems bus={bus} />
        <div className="space-y-4">
          <BusParties bus={bus} />
          <WriterSchedules bus={bus} />
          <FindingsOf bus={bus.bus} />
          <BusSettings bus={bus} />
        </div>
      </div>
    </>
  );
}

export function BusScreen({ name }: { name: string }): ReactNode {
  const [since] = useWindow();
  const [{ project_id, run_id, status }] = useRunFilters();
  const [{ view }] = useItemParams();
  const { buses, listed_buses } = useServerStatus();
  const query = useBus(name, since);
  // The address may hold an alias, or another letter case.
  const current = query.data?.bus ?? name;
  // Every run comes first: it is where the navigation leads, and the one tab that is never unused.
  const tabs = unique([RUN_RECORDS_BUS, ...listed_buses, ...buses.filter((bus) => bus === current)]).map(
    (bus) => ({
      href: busHref(bus, { since, project_id, run_id, status, view }),
      label: <Name most={28}>{bus}</Name>,
      current: bus === current,
    }),
  );
  return (
    <>
      <PageHeader
        title={<Name most={80}>{current}</Name>}
        description={
          current === RUN_RECORDS_BUS
            ? 'Every run of every project'
            : 'Who writes it, who reads it, and their runs'
        }
      >
        <WindowPicker />
      </PageHeader>
      {(tabs.length > 1 || current !== RUN_RECORDS_BUS) && <Tabs label="Buses" tabs={tabs} />}
      {isNotFound(query.error) ? (
        <Card>
          <EmptyState icon={SearchX} title={`There is no bus named ${visible(name)}`}>
            No project declares it and no run has used it. The tabs above list the buses.
          </EmptyState>
        </Card>
      ) : (
        <Loaded query={query} what="the bus" placeholder={<PageSkeleton />}>
          {(bus) => <BusBody bus={bus} />}
        </Loaded>
      )}
    </>
  );
}
