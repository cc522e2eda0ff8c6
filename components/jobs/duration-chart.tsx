import { maxOf } from '@/lib/base/core/collections';
import { STATUSES } from '@/lib/base/core/vocabulary';
import { HOUR, MINUTE, SECOND } from '@/lib/base/time/format';
import type { RunRef } from '@/lib/model/shapes/common';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { statusStyle } from '../charts/bus-series';
import { TimeChart } from '../charts/time-chart';
import { TipFrame } from '../charts/tip-frame';
import { formatExact, formatSpan } from '../ui/format';
import { StatusLabel } from '../ui/status';
import { runHref } from '../url/search-params';

const UNITS = [
  ['hours', HOUR],
  ['minutes', MINUTE],
  ['seconds', SECOND],
] as const;

/** One bar for each run, oldest first. */
export function DurationChart({ runs, isPart }: { runs: RunRef[]; isPart: boolean }): ReactNode {
  const router = useRouter();
  const longest = maxOf(runs.map(({ duration_ms }) => duration_ms));
  const [unit, size] = UNITS.find(([, ms]) => (longest ?? 0) >= 3 * ms) ?? ['milliseconds', 1];
  // The chart tells its bars apart by time, and runs may begin together.
  const times: number[] = [];
  for (const { ts } of runs) times.push(Math.max(Date.parse(ts ?? '') || 0, (times.at(-1) ?? 0) + 1));
  const series = STATUSES.filter(
    (status) => longest !== null && runs.some((run) => run.status === status),
  ).map((status) => ({
    ...statusStyle(status),
    values: runs.map((run) => (run.status === status ? (run.duration_ms ?? 0) / size : null)),
  }));

  function describe(index: number): ReactNode {
    const run = runs[index];
    return (
      run && (
        <TipFrame heading={run.ts ? formatExact(run.ts) : 'No time recorded'}>
          <p className="flex justify-between gap-4 tabular-nums">
            <StatusLabel status={run.status} />
            {run.duration_ms === null ? 'No duration' : formatSpan(run.duration_ms)}
          </p>
          <p className="text-muted border-t pt-1">Click or press Enter for this run</p>
        </TipFrame>
      )
    );
  }

  function open(time: number): void {
    const run = runs[times.indexOf(time)];
    if (run) router.push(runHref(run.id));
  }

  return (
    <TimeChart
      title={isPart ? `Duration of the newest ${runs.length} runs` : 'Duration'}
      unit={series.length > 0 ? unit : ''}
      kind="stacked"
      times={times}
      series={series}
      empty={
        runs.length > 0 ? 'No run in this window has both a start and an end.' : 'No runs in this window.'
      }
      describe={describe}
      onPick={open}
    />
  );
}
