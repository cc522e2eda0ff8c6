import { groupBy } from '@/lib/base/core/collections';
import type { Timeline } from '@/lib/model/shapes/jobs';
import clsx from 'clsx';
import { useCallback, useMemo, useState, type ReactNode } from 'react';
import { Capped } from '../ui/disclosure';
import { formatCount, formatExact, localZone, visible } from '../ui/format';
import { TextLink } from '../ui/link';
import { Badge } from '../ui/status';
import { OneLine } from '../ui/text';
import { jobHref, projectHref } from '../url/search-params';
import { percentOf, ticksOf, type Scale, type Tick } from './axis';
import type { Lane } from './lanes';
import { Track } from './track';

const ROW = 'grid grid-cols-[var(--names)_minmax(0,1fr)] items-center pr-6';
const LABEL_PX = 64;
/** Of the window, after the present, so that what has just happened is not on the edge. */
const ROOM_AFTER_NOW = 0.02;
const MOST_LANES = 200;

interface AxisProps {
  scale: Scale;
  ticks: Tick[];
  /** Null if the present is outside the window. */
  now: number | null;
}

function Axis({
  scale,
  ticks,
  now,
  width,
  onZoom,
}: AxisProps & Pick<ChartProps, 'onZoom'> & { width: number }): ReactNode {
  const pixelOf = (time: number): number => (percentOf(scale, time) * width) / 100;
  const isClear = ({ time }: Tick): boolean =>
    now === null || Math.abs(pixelOf(now) - pixelOf(time)) > 0.6 * LABEL_PX;
  const place = 'absolute top-1/2 -translate-1/2 whitespace-nowrap';
  return (
    <>
      {ticks
        .filter((tick) => tick.label !== null && isClear(tick))
        .map((tick) => (
          <button
            key={tick.time}
            type="button"
            disabled={!onZoom}
            title={`${onZoom ? 'Zoom in on ' : ''}${formatExact(tick.time)}`}
            onClick={() => onZoom?.(tick)}
            className={clsx(
              place,
              'rounded-xs py-1 enabled:hover:underline',
              tick.isMidnight && 'text-ink font-semibold',
            )}
            style={{ left: `${percentOf(scale, tick.time)}%` }}
          >
            {tick.label}
          </button>
        ))}
      {now !== null && (
        <span
          title={formatExact(now)}
          className={clsx(place, 'text-busy font-semibold')}
          style={{ left: `${percentOf(scale, now)}%` }}
        >
          Now
        </span>
      )}
    </>
  );
}

function Gridlines({ scale, ticks, now }: AxisProps): ReactNode {
  const line = (time: number, className: string): ReactNode => (
    <span
      key={`${time} ${className}`}
      className={clsx('absolute inset-y-0 border-l', className)}
      style={{ left: `${percentOf(scale, time)}%` }}
    />
  );
  return (
    <div className="pointer-events-none absolute inset-y-0 right-6 left-(--names)">
      {ticks.map(({ time, isMidnight, label }) =>
        line(time, isMidnight && label ? 'border-line-strong' : 'border-line'),
      )}
      {now !== null && line(now, 'border-busy')}
    </div>
  );
}

function LaneName({ href, name, className }: { href: string; name: string; className?: string }): ReactNode {
  return (
    <TextLink
      quiet
      href={href}
      aria-label={visible(name)}
      className={clsx('block min-w-0 overflow-hidden', className)}
    >
      <OneLine>{name}</OneLine>
    </TextLink>
  );
}

/** One row, where a heading and a row would waste the room. */
function LoneJob({ lane, job, scale }: { lane: Lane; job: string; scale: Scale }): ReactNode {
  const { project_id } = lane;
  const name = visible(job === project_id ? job : `${project_id} / ${job}`);
  return (
    <li className={clsx(ROW, 'hover:bg-page')}>
      <TextLink
        quiet
        href={jobHref({ project_id, job })}
        title={name}
        aria-label={name}
        className="mr-3 ml-4 flex min-w-0 flex-col gap-x-1.5 py-0.5 @4xl:flex-row"
      >
        <span className="truncate font-medium">{visible(project_id)}</span>
        {job !== project_id && <span className="text-muted truncate">{visible(job)}</span>}
      </TextLink>
      <Track lane={lane} scale={scale} />
    </li>
  );
}

function ProjectLanes({ id, lanes, scale }: { id: string; lanes: Lane[]; scale: Scale }): ReactNode {
  const [first] = lanes;
  if (first?.job && lanes.length === 1) return <LoneJob lane={first} job={first.job} scale={scale} />;
  const ownSchedule = lanes.find(({ job }) => job === null);
  return (
    <>
      <li className={clsx(ROW, 'hover:bg-page min-h-7')}>
        <LaneName href={projectHref(id)} name={id} className="mr-3 ml-4 font-medium" />
        {ownSchedule && <Track lane={ownSchedule} scale={scale} />}
      </li>
      {lanes.map(
        (lane) =>
          lane.job !== null && (
            <li key={lane.job} className={clsx(ROW, 'hover:bg-page')}>
              <LaneName
                href={jobHref({ project_id: id, job: lane.job })}
                name={lane.job}
                className="text-muted mr-3 ml-6 @xl:ml-7"
              />
              <Track lane={lane} scale={scale} />
            </li>
          ),
      )}
    </>
  );
}

interface ChartProps {
  timeline: Timeline;
  lanes: Lane[];
  /** Absent in the shortest window. */
  onZoom?: ((tick: Tick) => void) | undefined;
}

export function TimelineChart({ timeline, lanes, onZoom }: ChartProps): ReactNode {
  const [width, setWidth] = useState(0);
  const [from, to, now] = [timeline.window.from, timeline.window.to, timeline.now].map(Date.parse) as [
    number,
    number,
    number,
  ];
  const scale = useMemo(
    () => ({ from, to: to === now ? to + ROOM_AFTER_NOW * (to - from) : to }),
    [from, to, now],
  );
  const axis = {
    scale,
    ticks: ticksOf(scale, Math.max(4.5, width / LABEL_PX)),
    now: from <= now && now <= to ? now : null,
  };
  const troubled = lanes.filter(({ urgency }) => urgency > 0).length;

  const measure = useCallback((element: HTMLDivElement) => {
    const observer = new ResizeObserver(() => setWidth(element.clientWidth));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  return (
    <div className="@container">
      <div className="text-xs [--names:7.5rem] @xl:text-sm @xl:[--names:12rem] @4xl:[--names:17rem]">
        <div
          className={clsx(
            ROW,
            'bg-surface text-muted sticky top-0 z-10 -mb-px border-b text-xs tabular-nums',
          )}
        >
          <span className="truncate px-4">{localZone()}</span>
          <div ref={measure} role="group" aria-label="Time axis" className="relative h-8">
            <Axis {...axis} width={width} onZoom={onZoom} />
          </div>
        </div>
        <Capped items={lanes} most={MOST_LANES}>
          {(shown) =>
            [...groupBy(shown, ({ urgency }) => urgency > 0)].map(([isTrouble, section]) => {
              const title = isTrouble ? 'Failed, lost or missed' : 'No failure or missed run';
              return (
                <section key={title} aria-label={title}>
                  <h2 className="bg-page text-muted flex items-center gap-2 border-t px-4 py-1 text-xs font-medium">
                    {title}
                    <Badge tone={isTrouble ? 'bad' : 'idle'}>
                      {formatCount(isTrouble ? troubled : lanes.length - troubled)}
                    </Badge>
                  </h2>
                  <div className="relative">
                    <Gridlines {...axis} />
                    {[...groupBy(section, ({ project_id }) => project_id)].map(([id, own]) => (
                      <ul key={id} aria-label={visible(id)} className="border-t">
                        <ProjectLanes id={id} lanes={own} scale={scale} />
                      </ul>
                    ))}
                  </div>
                </section>
              );
            })
          }
        </Capped>
      </div>
    </div>
  );
}
