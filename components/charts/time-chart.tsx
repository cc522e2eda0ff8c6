import type { ReactNode } from 'react';
import { Bar, CartesianGrid, ComposedChart, Line, ReferenceLine, Tooltip, XAxis, YAxis } from 'recharts';
import { DAY } from '@/lib/time/format';
import { formatCount, formatExact } from '../ui/format';

export interface Series {
  name: string;
  color: string;
  dash?: string;
  /** One for each of the chart's times; `null` where nothing is known. */
  values: (number | null)[];
}

interface TimeChartProps {
  title: string;
  unit: string;
  /** `mirrored` draws the first series upwards and the second downwards. */
  kind: 'stacked' | 'mirrored' | 'lines';
  times: number[];
  series: Series[];
  /** Shown in place of the chart when there are no series. */
  empty: string;
  onPick: (time: number) => void;
}

const MOST_TICKS = 4;
const TICK = { fill: 'var(--muted)', fontSize: 11 };
const dayFormat = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });
const hourFormat = new Intl.DateTimeFormat('en-GB', { hour: '2-digit', minute: '2-digit' });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact' });

function Swatch({ series, line }: { series: Series; line: boolean }): ReactNode {
  return line ? (
    <svg aria-hidden width="16" height="8" className="shrink-0">
      <path d="M0 4h16" stroke={series.color} strokeWidth="2" strokeDasharray={series.dash} />
    </svg>
  ) : (
    <span className="size-2 shrink-0 rounded-xs" style={{ background: series.color }} />
  );
}

function Readout({ chart, time }: { chart: TimeChartProps; time: number }): ReactNode {
  const index = chart.times.indexOf(time);
  if (index < 0) return null;
  return (
    <div
      role="status"
      className="bg-surface max-w-64 space-y-1 rounded-md border px-2.5 py-2 text-xs shadow-md"
    >
      <p className="font-medium">{formatExact(time)}</p>
      {chart.series.map((series, order) => {
        const value = series.values[index] ?? null;
        return (
          <p key={order} className="flex items-center gap-1.5">
            <Swatch series={series} line={chart.kind === 'lines'} />
            <span className="text-muted mr-auto truncate pr-3">{series.name}</span>
            <span className="tabular-nums">{value === null ? 'unknown' : formatCount(value)}</span>
          </p>
        );
      })}
      <p className="text-muted border-t pt-1">Click for these runs</p>
    </div>
  );
}

function Plot(chart: TimeChartProps): ReactNode {
  const { title, unit, kind, times, series, onPick } = chart;
  const heights = series.map(({ values }, order) =>
    kind === 'mirrored' && order === 1 ? values.map((value) => value && -value) : values,
  );
  const data = times.map((time, index) => ({ time, ...heights.map((values) => values[index] ?? null) }));
  const format = (times.at(-1) ?? 0) - (times[0] ?? 0) > 2 * DAY ? dayFormat : hourFormat;
  // Several buckets share a day, and its name should stand under the first of them only.
  const firsts = times.filter(
    (time, index) => index > 0 && format.format(time) !== format.format(times[index - 1]),
  );
  const ticks = firsts.filter((_, index) => index % Math.ceil(firsts.length / MOST_TICKS) === 0);
  return (
    <ComposedChart
      responsive
      aria-label={`${title}, in ${unit}`}
      data={data}
      margin={{ top: 8, right: 4, bottom: 0, left: 0 }}
      barCategoryGap="14%"
      stackOffset="sign"
      style={{ width: '100%', height: '100%', cursor: 'pointer' }}
      onClick={({ activeLabel }) => activeLabel !== undefined && onPick(Number(activeLabel))}
    >
      <CartesianGrid vertical={false} stroke="var(--line)" />
      <XAxis
        dataKey="time"
        scale="band"
        ticks={ticks}
        tick={TICK}
        tickFormatter={(time: number) => format.format(time)}
        interval="preserveStartEnd"
        height={22}
        stroke="var(--line-strong)"
      />
      <YAxis
        tick={TICK}
        tickFormatter={(value: number) => compact.format(Math.abs(value))}
        tickCount={4}
        allowDecimals={false}
        axisLine={false}
        tickLine={false}
        width={34}
      />
      <Tooltip
        isAnimationActive={false}
        filterNull={false}
        cursor={{ stroke: 'var(--line-strong)' }}
        wrapperStyle={{ zIndex: 10 }}
        content={({ label }) => <Readout chart={chart} time={Number(label)} />}
      />
      {series.map(({ name, color, dash }, order) =>
        kind === 'lines' ? (
          <Line
            key={order}
            dataKey={String(order)}
            name={name}
            stroke={color}
            strokeDasharray={dash}
            strokeWidth={1.75}
            dot={false}
            isAnimationActive={false}
          />
        ) : (
          <Bar
            key={order}
            dataKey={String(order)}
            name={name}
            fill={color}
            stackId="all"
            isAnimationActive={false}
          />
        ),
      )}
      {kind === 'mirrored' && <ReferenceLine y={0} stroke="var(--muted)" />}
    </ComposedChart>
  );
}

export function TimeChart(chart: TimeChartProps): ReactNode {
  const { title, unit, kind, series, empty } = chart;
  return (
    <figure className="min-w-0 flex-1 px-4 py-3">
      <figcaption className="flex items-baseline justify-between gap-2">
        <span className="font-medium">{title}</span>
        <span className="text-muted text-xs">{unit}</span>
      </figcaption>
      <div className="mt-1 h-36">
        {series.length > 0 ? (
          <Plot {...chart} />
        ) : (
          <p className="text-muted flex h-full items-center justify-center px-4 text-center">{empty}</p>
        )}
      </div>
      <div className="text-muted mt-1 flex min-h-4 flex-wrap gap-x-3 gap-y-0.5 text-xs">
        {series.map((one, order) => (
          <span key={order} className="flex min-w-0 items-center gap-1.5">
            <Swatch series={one} line={kind === 'lines'} />
            <span className="truncate">{one.name}</span>
          </span>
        ))}
      </div>
    </figure>
  );
}
