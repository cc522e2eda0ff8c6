'use client';

import type { Bottlenecks } from '@/lib/model/shapes/bottlenecks';
import { Gauge, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useBottlenecks } from '../api/queries';
import { useServerStatus } from '../api/server-status';
import { NoBuses } from '../bus/no-buses';
import { Card } from '../ui/card';
import { GettingStarted } from '../ui/getting-started';
import { Loaded, PageSkeleton } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { PageHeader } from '../ui/page-header';
import { Tabs } from '../ui/tabs';
import { Name, Text } from '../ui/text';
import { QuietWindow, WindowPicker } from '../ui/window';
import { bottlenecksHref, useBottleneckParams, useWindow } from '../url/search-params';
import { BusLoad } from './bus-load';
import { CriticalPath } from './critical-path';
import { FigureTable } from './figure-table';
import { SingleWriters } from './single-writers';

function Report({ report }: { report: Bottlenecks }): ReactNode {
  const { has_runs, last_run_at } = useServerStatus();
  const [since] = useWindow();
  const [params] = useBottleneckParams();
  if (!has_runs) return <GettingStarted />;
  const buses = report.buses.filter(({ writers, readers }) => writers.length + readers.length > 0);
  const chosen = buses.find(({ bus }) => bus === params.bus) ?? buses[0];
  if (!chosen) return <NoBuses icon={Gauge}>This screen shows where items pile up on buses.</NoBuses>;
  const tabs = buses.map(({ bus, congested }) => ({
    href: bottlenecksHref(bus, since),
    label: (
      <>
        <Name most={28}>{bus}</Name>
        {congested && <TriangleAlert role="img" aria-label="Congested" className="text-warn size-3.5" />}
      </>
    ),
    current: bus === chosen.bus,
  }));
  return (
    <>
      {last_run_at && last_run_at < report.window.from && <QuietWindow lastRun={last_run_at} />}
      <Notice tone={buses.some(({ congested }) => congested) ? 'warn' : 'idle'}>
        <p className="font-medium">
          <Text>{report.advice}</Text>
        </p>
        {chosen.advice && chosen.advice !== report.advice && <Text>{chosen.advice}</Text>}
      </Notice>
      <Card className="[&>nav]:px-1.5 [&>nav]:pt-1">
        <Tabs label="Buses, most congested first" tabs={tabs} />
        <BusLoad key={chosen.bus} figures={chosen} from={report.window.from} />
      </Card>
      <div className="grid grid-cols-1 gap-4 xl:grid-cols-2">
        <CriticalPath steps={report.critical_path_steps} seconds={report.critical_path_s} />
        <SingleWriters buses={buses} />
      </div>
      <FigureTable buses={buses} />
    </>
  );
}

export function BottlenecksScreen(): ReactNode {
  const [since] = useWindow();
  return (
    <>
      <PageHeader
        title="Bottlenecks"
        description="Where work piles up. Each chart leads to the runs behind it."
      >
        <WindowPicker />
      </PageHeader>
      <Loaded query={useBottlenecks(since)} what="the bottlenecks" placeholder={<PageSkeleton />}>
        {(report) => <Report report={report} />}
      </Loaded>
    </>
  );
}
