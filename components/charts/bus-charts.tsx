import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import type { BusDetail } from '@/lib/shapes/buses';
import { formatDuration, toIso } from '@/lib/time/format';
import { FAILED, RUN_RECORDS_BUS } from '@/lib/vocabulary';
import { busHref, FAILED_OR_LOST, useWindow } from '../url/search-params';
import { backlogSeries, statusSeries, throughputSeries } from './bus-series';
import { TimeChart } from './time-chart';

/** Each chart leads to the runs of the bucket that was clicked. */
export function BusCharts({ bus, runs }: { bus: BusDetail; runs: 'all' | 'failed' }): ReactNode {
  const router = useRouter();
  const [since] = useWindow();
  const times = bus.series.map((bucket) => Date.parse(bucket.ts));
  const bucket = formatDuration(bus.bucket_ms);
  const failed = runs === 'failed';

  function showRuns(time: number, status: string | null = null): void {
    const href = busHref(bus.bus, { since, status, from: toIso(time), to: toIso(time + bus.bucket_ms) });
    // All runs are charted on the bus's own page, where the list is already in view.
    router.push(href, { scroll: failed });
  }

  return (
    <div className="flex flex-col divide-y lg:flex-row lg:divide-x lg:divide-y-0">
      <TimeChart
        title={failed ? 'Failures' : 'Runs by status'}
        unit={`runs per ${bucket}`}
        kind="stacked"
        times={times}
        series={statusSeries(bus.series, failed ? [...FAILED, 'lost'] : undefined)}
        empty={failed ? 'No run failed in this window.' : 'No runs in this window.'}
        onPick={(time) => showRuns(time, failed ? FAILED_OR_LOST : null)}
      />
      {bus.bus !== RUN_RECORDS_BUS && (
        <>
          <TimeChart
            title="Throughput"
            unit={`items per ${bucket}`}
            kind="mirrored"
            times={times}
            series={throughputSeries(bus.series)}
            empty="No item was written or read in this window."
            onPick={showRuns}
          />
          <TimeChart
            title="Backlog"
            unit="unread items"
            kind="lines"
            times={times}
            series={backlogSeries(bus.series)}
            empty="Unknown until a declared reader reads an item that a run wrote."
            onPick={showRuns}
          />
        </>
      )}
    </div>
  );
}
