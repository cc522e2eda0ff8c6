import type { ReactNode } from 'react';
import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { shortenMiddle, visible } from '../ui/format';
import { ChartFrame, KeyboardCursor, Readout, TICK, type Series } from './chart-frame';

interface ReaderChartProps {
  title: string;
  unit: string;
  readers: string[];
  series: Series[];
  /** How many of the series' values make one `unit` on the axis. */
  perUnit?: number;
  format?: (value: number) => string;
  empty: string;
  onPick: (reader: string) => void;
}

/** A group of bars for each reader. */
export function ReaderChart(chart: ReaderChartProps): ReactNode {
  const { title, unit, readers, series, perUnit = 1, format, onPick } = chart;
  const data = readers.map((reader, index) => ({
    reader,
    ...series.map(({ values }) => (values[index] == null ? null : values[index] / perUnit)),
  }));
  return (
    <ChartFrame {...chart} onPick={(label) => onPick(String(label))}>
      <BarChart
        responsive
        layout="vertical"
        aria-label={`${title}, in ${unit}. Arrows move, and Enter opens the runs.`}
        data={data}
        margin={{ top: 4, right: 12, bottom: 0, left: 0 }}
        barGap={1}
        barSize={readers.length > 3 ? 8 : 12}
        style={{ width: '100%', height: '100%', cursor: 'pointer' }}
        onClick={({ activeLabel }) => activeLabel !== undefined && onPick(String(activeLabel))}
      >
        <KeyboardCursor />
        <CartesianGrid horizontal={false} stroke="var(--line)" />
        <XAxis
          type="number"
          tick={TICK}
          allowDecimals={false}
          axisLine={false}
          tickLine={false}
          height={22}
        />
        <YAxis
          type="category"
          dataKey="reader"
          tick={TICK}
          tickFormatter={(reader: string) => shortenMiddle(visible(reader), 16)}
          tickLine={false}
          interval={0}
          width={108}
          stroke="var(--line-strong)"
        />
        <Tooltip
          isAnimationActive={false}
          filterNull={false}
          cursor={{ fill: 'var(--subtle)' }}
          wrapperStyle={{ zIndex: 10 }}
          content={({ label }) => (
            <Readout
              heading={visible(String(label))}
              series={series}
              index={readers.indexOf(String(label))}
              format={format}
            />
          )}
        />
        {series.map(({ name, color }, order) => (
          <Bar key={order} dataKey={String(order)} name={name} fill={color} isAnimationActive={false} />
        ))}
      </BarChart>
    </ChartFrame>
  );
}
