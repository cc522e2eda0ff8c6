import { isPresent } from '@/lib/base/core/collections';
import { DAY } from '@/lib/base/time/format';
import type { ReactNode } from 'react';
import { Bar, CartesianGrid, ComposedChart, Line, ReferenceLine, Tooltip, XAxis, YAxis } from 'recharts';
import { formatExact } from '../ui/format';
import { ChartFrame, KeyboardCursor, Readout, TICK, type Series } from './chart-frame';

interface TimeChartProps {
  title: string;
  unit: string;
  /** `mirrored` draws the first series upwards and the second downwards. */
  kind: 'stacked' | 'mirrored' | 'lines';
  times: number[];
  series: Series[];
  /** Shown in place of the chart when there are no series. */
  empty: string;
  /** For a chart with one bar for each run: the tip for the run at an index. Even a bar of no height then shows. */
  describe?: (index: number) => ReactNode;
  onPick: (time: number) => void;
}

const MOST_TICKS = 4;
const dayFormat = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });
const hourFormat = new Intl.DateTimeFormat('en-GB', { hour: '2-digit', minute: '2-digit' });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact' });

function Plot(chart: TimeChartProps): ReactNode {
  const { title, unit, kind, times, series, describe, onPick } = chart;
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
      aria-label={`${title}, in ${unit}. Arrows move, and Enter opens the runs.`}
      data={data}
      margin={{ top: 8, right: 4, bottom: 0, left: 0 }}
      barCategoryGap="14%"
      stackOffset="sign"
      style={{ width: '100%', height: '100%', cursor: 'pointer' }}
      onClick={({ activeLabel }) => activeLabel !== undefined && onPick(Number(activeLabel))}
    >
      <KeyboardCursor />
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
        content={({ label }) =>
          label !== undefined &&
          (describe?.(times.indexOf(Number(label))) ?? (
            <Readout
              heading={formatExact(Number(label))}
              series={series}
              index={times.indexOf(Number(label))}
              line={kind === 'lines'}
            />
          ))
        }
      />
      {series.map(({ name, color, dash, values }, order) =>
        kind === 'lines' ? (
          <Line
            key={order}
            dataKey={String(order)}
            name={name}
            stroke={color}
            strokeDasharray={dash}
            strokeWidth={1.75}
            // One point makes no line.
            dot={values.filter(isPresent).length === 1 && { r: 2.5, fill: color, strokeWidth: 0 }}
            isAnimationActive={false}
          />
        ) : (
          <Bar
            key={order}
            dataKey={String(order)}
            name={name}
            fill={color}
            stackId="all"
            {...(describe && {
              maxBarSize: 28,
              minPointSize: (_, index) => (values[index] === null ? 0 : 3),
            })}
            isAnimationActive={false}
          />
        ),
      )}
      {kind === 'mirrored' && <ReferenceLine y={0} stroke="var(--muted)" />}
    </ComposedChart>
  );
}

export function TimeChart(chart: TimeChartProps): ReactNode {
  return (
    <ChartFrame {...chart} line={chart.kind === 'lines'} onPick={(label) => chart.onPick(Number(label))}>
      <Plot {...chart} />
    </ChartFrame>
  );
}
