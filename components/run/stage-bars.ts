import { maxOf, minOf } from '@/lib/base/core/collections';
import type { RunDetail, Stage } from '@/lib/model/shapes/runs';
import type { Step } from './stage-children';

export interface StageBar {
  stage: Step;
  /** Fractions of the timeline; `null` for a stage with no time at all. */
  place: { left: number; width: number } | null;
  open: boolean;
  durationMs: number | null;
}

// Room after the last known time, so that an open bar that starts there can be seen.
const OPEN_ROOM = 0.15;

function timeOf(iso: string | null): number | null {
  return iso === null ? null : Date.parse(iso);
}

function isOpen(stage: Stage): boolean {
  return stage.ts_start !== null && stage.ts_end === null;
}

export function layOutStages(run: Pick<RunDetail, 'ts_start' | 'ts_end'> & { stages: Step[] }): {
  bars: StageBar[];
  spanMs: number;
} {
  const times = [run, ...run.stages].flatMap(({ ts_start, ts_end }) => [timeOf(ts_start), timeOf(ts_end)]);
  const first = minOf(times) ?? 0;
  const known = (maxOf(times) ?? 0) - first;
  const spanMs = run.stages.some(isOpen) ? known / (1 - OPEN_ROOM) : known;
  const fraction = (time: number): number => (spanMs === 0 ? 0 : (time - first) / spanMs);

  const bars = run.stages.map((stage) => {
    const start = timeOf(stage.ts_start);
    const end = timeOf(stage.ts_end);
    const anchor = start ?? end;
    if (anchor === null) return { stage, place: null, open: false, durationMs: null };
    const left = fraction(anchor);
    const width = Math.max(0, (end === null ? 1 : fraction(end)) - left);
    const durationMs = start === null || end === null ? null : end - start;
    return { stage, place: { left, width }, open: isOpen(stage), durationMs };
  });
  return { bars, spanMs };
}
