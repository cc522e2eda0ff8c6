import { RUN_RECORDS_BUS } from '@/lib/base/core/vocabulary';
import type { Bus } from '@/lib/model/shapes/buses';
import type { ReactNode } from 'react';
import { useServerStatus } from '../api/server-status';
import { FreshnessSignal, isUsed, LastWrite } from '../bus/freshness';
import { countFailures, countRuns } from '../run/run-counts';
import { Card } from '../ui/card';
import { CappedTable, InlineList } from '../ui/disclosure';
import { BusLink } from '../ui/entity-links';
import { formatCount } from '../ui/format';
import { TextLink } from '../ui/link';
import { RunStrip } from '../ui/run-strip';
import type { Column } from '../ui/table';
import { Muted } from '../ui/text';
import { busHref, FAILED_OR_LOST } from '../url/search-params';

function Failures({ bus }: { bus: Bus }): ReactNode {
  const count = countFailures(bus.runs);
  if (count === 0) return <Muted>0</Muted>;
  return (
    <TextLink quiet href={busHref(bus.bus, { status: FAILED_OR_LOST })} className="text-bad font-semibold">
      {formatCount(count)}
    </TextLink>
  );
}

const COLUMNS: Column<Bus>[] = [
  { header: 'Bus', className: 'min-w-32 font-medium', cell: ({ bus }) => <BusLink quiet bus={bus} /> },
  {
    header: 'Freshness',
    cell: (bus) => (
      <>
        <FreshnessSignal stale={bus.stale} />
        <p className="text-xs @2xl:hidden">
          <LastWrite bus={bus} />
        </p>
      </>
    ),
  },
  { header: 'Last write', from: 'md', cell: (bus) => <LastWrite bus={bus} /> },
  {
    header: 'Backlog',
    numeric: true,
    cell: ({ backlog }) => (backlog ? formatCount(backlog) : <Muted>{backlog ?? '–'}</Muted>),
  },
  { header: 'Runs', numeric: true, from: 'sm', cell: (bus) => formatCount(countRuns(bus.runs)) },
  { header: 'Failed', numeric: true, from: 'sm', cell: (bus) => <Failures bus={bus} /> },
  {
    header: 'Last runs',
    from: 'lg',
    className: 'w-px pl-10',
    cell: (bus) => <RunStrip runs={bus.last_runs} />,
  },
];

export function BusTable({ buses }: { buses: Bus[] }): ReactNode {
  const listed = new Set(useServerStatus().listed_buses);
  const used = buses.filter(isUsed).sort((a, b) => Number(b.stale === true) - Number(a.stale === true));
  const unused = buses.filter((bus) => !isUsed(bus) && listed.has(bus.bus));
  // The headline already counts the runs, which is all that an unchecked run_records has to say.
  if ([...used, ...unused].every(({ bus, stale }) => bus === RUN_RECORDS_BUS && stale === null)) return null;
  return (
    <Card title="Buses" count={used.length}>
      <CappedTable label="Buses" columns={COLUMNS} rows={used} most={15} keyOf={({ bus }) => bus} />
      {unused.length > 0 && (
        <p className="text-muted border-t px-4 py-2 text-xs/5">
          Not in use:{' '}
          <InlineList items={unused} most={10}>
            {({ bus }) => <BusLink bus={bus} />}
          </InlineList>
        </p>
      )}
    </Card>
  );
}
