import { DAY, HOUR, toIso } from '@/lib/base/time/format';
import type { Timeline } from '@/lib/model/shapes/jobs';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../ui/button';
import { Segmented } from '../ui/segmented';
import { windowLabel } from '../ui/time-windows';
import { useTimelineParams } from '../url/search-params';
import type { Tick } from './axis';

const SPANS = ['3h', '12h', '24h', '3d', '7d', '30d'];

export function lengthOf({ window }: Timeline): number {
  return Date.parse(window.to) - Date.parse(window.from);
}

/** The URL's `until` for a window that ends at this time. One that reaches the present goes on following it. */
export function untilAt({ now }: Timeline, time: number): string | null {
  return time >= Date.parse(now) ? null : toIso(time);
}

/** From several days to the day that a tick lies in, and from a day to the hours around the tick. */
export function zoomedTo(timeline: Timeline, { time }: Tick): { span: string; until: string | null } {
  return lengthOf(timeline) > DAY
    ? { span: '24h', until: untilAt(timeline, time + DAY) }
    : { span: '3h', until: untilAt(timeline, time + 2 * HOUR) };
}

export function TimelineControls({ timeline }: { timeline: Timeline | undefined }): ReactNode {
  const [{ span, until }, setParams] = useTimelineParams();
  const options = (SPANS.includes(span) ? SPANS : [...SPANS, span]).map((value) => ({
    value,
    label: windowLabel(value),
  }));

  function move(windows: number): void {
    if (!timeline) return;
    // The URL is ahead of the answer when the user clicks faster than the server answers.
    const end = Date.parse(until) || Date.parse(until ? timeline.window.to : timeline.now);
    void setParams({ until: untilAt(timeline, end + windows * lengthOf(timeline)) });
  }

  return (
    <div className="flex max-w-full flex-wrap items-center gap-2">
      <Segmented
        label="Time window"
        value={span}
        options={options}
        onChange={(next) => void setParams({ span: next })}
      />
      <div className="flex gap-1">
        <IconButton icon={ChevronLeft} label="Earlier" disabled={!timeline} onClick={() => move(-1)} />
        <IconButton
          icon={ChevronRight}
          label="Later"
          disabled={!timeline || !until}
          onClick={() => move(1)}
        />
        <Button disabled={!until} onClick={() => void setParams({ until: null })}>
          Now
        </Button>
      </div>
    </div>
  );
}
