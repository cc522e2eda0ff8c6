import { createContext, useContext, useEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import { useActiveTooltipLabel } from 'recharts';
import { formatCount } from '../ui/format';
import { TipFrame } from './tip-frame';

export interface Series {
  name: string;
  color: string;
  dash?: string;
  /** One for each of the chart's times or rows; `null` where nothing is known. */
  values: (number | null)[];
}

export const TICK = { fill: 'var(--muted)', fontSize: 11 };

type Label = ReturnType<typeof useActiveTooltipLabel>;

const CursorContext = createContext<((label: Label) => void) | null>(null);

/** Goes inside a chart, where alone recharts tells which place the arrow keys have reached. */
export function KeyboardCursor(): null {
  const label = useActiveTooltipLabel();
  const report = useContext(CursorContext);
  useEffect(() => report?.(label), [report, label]);
  return null;
}

function Swatch({ series, line }: { series: Series; line: boolean }): ReactNode {
  return line ? (
    <svg aria-hidden width="16" height="8" className="shrink-0">
      <path d="M0 4h16" stroke={series.color} strokeWidth="2" strokeDasharray={series.dash} />
    </svg>
  ) : (
    <span className="size-2 shrink-0 rounded-xs" style={{ background: series.color }} />
  );
}

interface ReadoutProps {
  heading: string;
  series: Series[];
  index: number;
  line?: boolean;
  format?: (value: number) => string;
}

export function Readout({
  heading,
  series,
  index,
  line = false,
  format = formatCount,
}: ReadoutProps): ReactNode {
  if (index < 0) return null;
  return (
    <TipFrame heading={heading}>
      {series.map((one, order) => {
        const value = one.values[index] ?? null;
        return (
          <p key={order} className="flex items-center gap-1.5">
            <Swatch series={one} line={line} />
            <span className="text-muted mr-auto truncate pr-3">{one.name}</span>
            <span className="tabular-nums">{value === null ? 'unknown' : format(value)}</span>
          </p>
        );
      })}
      <p className="text-muted border-t pt-1">Click or press Enter for these runs</p>
    </TipFrame>
  );
}

interface ChartFrameProps {
  title: string;
  unit: string;
  series: Series[];
  line?: boolean;
  /** Shown in place of the chart when there are no series. */
  empty: string;
  onPick: (label: string | number) => void;
  children: ReactNode;
}

export function ChartFrame({
  title,
  unit,
  series,
  line = false,
  empty,
  onPick,
  children,
}: ChartFrameProps): ReactNode {
  const [cursor, setCursor] = useState<Label>();

  function pick(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || cursor === undefined) return;
    // Or recharts would take the key to close its tooltip.
    event.stopPropagation();
    onPick(cursor);
  }

  return (
    <figure className="bg-surface min-w-0 flex-1 px-4 py-3">
      <figcaption className="flex items-baseline justify-between gap-2">
        <span className="font-medium">{title}</span>
        <span className="text-muted text-xs">{unit}</span>
      </figcaption>
      <div className="mt-1 h-36" onKeyDownCapture={pick}>
        {series.length > 0 ? (
          <CursorContext value={setCursor}>{children}</CursorContext>
        ) : (
          <p className="text-muted flex h-full items-center justify-center px-4 text-center">{empty}</p>
        )}
      </div>
      <div className="text-muted mt-1 flex min-h-4 flex-wrap gap-x-3 gap-y-0.5 text-xs">
        {series.map((one, order) => (
          <span key={order} className="flex min-w-0 items-center gap-1.5">
            <Swatch series={one} line={line} />
            <span className="truncate">{one.name}</span>
          </span>
        ))}
      </div>
    </figure>
  );
}
