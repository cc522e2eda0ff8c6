import { groupBy } from '@/lib/base/core/collections';
import { plural } from '@/lib/base/text/words';
import clsx from 'clsx';
import { memo, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { TipFrame } from '../charts/tip-frame';
import { formatExact, formatSpan, visible } from '../ui/format';
import { Link } from '../ui/link';
import { Signal } from '../ui/status';
import { toneMark } from '../ui/tone';
import { percentOf, type Scale } from './axis';
import { markHref, markNear, urgencyOf, type Lane, type Mark } from './lanes';
import { BAR_HEIGHTS, MARK_LOOKS, TroubleIcon } from './mark-looks';

const HEIGHT = 28;
const REACH_PX = 8;
/** Nearer to the top of the window than this, the tip opens downwards. */
const TIP_ROOM_PX = 150;

interface TrackProps {
  lane: Lane;
  scale: Scale;
}

function factsOf({ kind, from, to, runs }: Mark): string[] {
  if (kind === 'missed' && to > from)
    return [`Due from ${formatExact(from)}`, `to about ${formatExact(to)}`, 'No run began in time'];
  if (kind === 'missed') return [`Due ${formatExact(from)}`, 'No run began in time'];
  if (runs > 1) return [plural(runs, 'run'), `From ${formatExact(from)}`, `to ${formatExact(to)}`];
  if (kind === 'lost' && to === from) return [formatExact(from), 'No sign of life since'];
  const span = formatSpan(to - from);
  const length =
    kind === 'running'
      ? `For ${span} so far`
      : kind === 'lost'
        ? `Fell silent after ${span}`
        : `Took ${span}`;
  return to === from ? [formatExact(from)] : [formatExact(from), length];
}

/** One path for each status, because a screen may hold tens of thousands of bars. */
const Marks = memo(function Marks({ lane: { marks, checked_from }, scale }: TrackProps): ReactNode {
  const byKind = groupBy(marks, ({ kind }) => kind);
  const outline = ({ kind, from, to }: Mark): string => {
    const [left, right] = [from, to].map((time) => percentOf(scale, time).toFixed(3));
    const height = BAR_HEIGHTS[kind] - 2;
    return `M${left} ${(HEIGHT - height) / 2}H${right}v${height}H${left}z`;
  };
  return (
    <>
      {checked_from && (
        <span
          title="Too many due times to check. Zoom in to see whether any was missed here."
          className="border-line-strong absolute bottom-0.5 left-0 h-1 border-b-2 border-dotted"
          style={{ width: `${percentOf(scale, Date.parse(checked_from))}%` }}
        />
      )}
      <svg
        aria-hidden
        viewBox={`0 0 100 ${HEIGHT}`}
        preserveAspectRatio="none"
        className="size-full overflow-visible"
      >
        {(Object.keys(BAR_HEIGHTS) as Mark['kind'][]).map((kind) => {
          const own = byKind.get(kind);
          const color = toneMark(MARK_LOOKS[kind].tone);
          // The stroke gives a run of no duration its width.
          return (
            own && (
              <path
                key={kind}
                d={own.map(outline).join('')}
                fill={color}
                stroke={color}
                strokeWidth={2.5}
                strokeLinejoin="round"
                vectorEffect="non-scaling-stroke"
              />
            )
          );
        })}
      </svg>
      {marks
        .filter(({ kind }) => urgencyOf(kind) > 0)
        .sort((a, b) => urgencyOf(a.kind) - urgencyOf(b.kind))
        .map(({ kind, to }, index) => (
          <span
            key={index}
            className="absolute top-1/2 -translate-1/2"
            style={{ left: `${percentOf(scale, to)}%` }}
          >
            <TroubleIcon kind={kind} />
          </span>
        ))}
    </>
  );
});

/** A lane's marks. Its one link follows the pointer and the arrow keys, so that a lane is one tab stop. */
export function Track({ lane, scale }: TrackProps): ReactNode {
  const { marks } = lane;
  const [picked, setPicked] = useState<Pick<Mark, 'kind' | 'from'>>();
  const [tip, setTip] = useState<'above' | 'below' | null>(null);
  const mark =
    marks.find(({ kind, from }) => kind === picked?.kind && from === picked.from) ??
    marks.findLast(({ kind }) => urgencyOf(kind) === lane.urgency);
  const name = lane.job ?? lane.project_id;

  function show(track: Element): void {
    setTip(track.getBoundingClientRect().top < TIP_ROOM_PX ? 'below' : 'above');
  }

  function point({ currentTarget, clientX }: PointerEvent): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    const perPixel = (scale.to - scale.from) / width;
    const near = markNear(marks, scale.from + (clientX - left) * perPixel, REACH_PX * perPixel);
    if (!near) return setTip(null);
    setPicked(near);
    show(currentTarget);
  }

  function step(event: KeyboardEvent): void {
    if (event.key === 'Escape') return setTip(null);
    const at = marks.indexOf(mark as Mark);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: marks.length - 1 }[event.key];
    if (to === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    setPicked(marks[to] ?? mark);
    show(event.currentTarget);
  }

  const [left, right] = [percentOf(scale, mark?.from ?? 0), percentOf(scale, mark?.to ?? 0)];
  const middle = (left + right) / 2;
  return (
    <div
      className="relative"
      style={{ height: HEIGHT }}
      onPointerMove={point}
      onPointerDown={point}
      onPointerLeave={() => setTip(null)}
    >
      <Marks lane={lane} scale={scale} />
      {mark && (
        <Link
          href={markHref(lane, mark)}
          aria-label={[visible(name), MARK_LOOKS[mark.kind].label, ...factsOf(mark)].join(' · ')}
          onFocus={({ currentTarget }) => show(currentTarget)}
          onBlur={() => setTip(null)}
          onKeyDown={step}
          className={clsx('absolute inset-y-0.5 rounded-sm -outline-offset-1', tip && 'bg-ink/10')}
          style={{
            left: `calc(${left}% - ${REACH_PX + 1}px)`,
            width: `calc(${right - left}% + ${2 * REACH_PX + 2}px)`,
          }}
        />
      )}
      {mark && tip && (
        <div
          className={clsx(
            'pointer-events-none absolute z-20 w-max',
            tip === 'above' ? 'bottom-full' : 'top-full',
          )}
          style={{ left: `${middle}%`, translate: `-${middle}%` }}
        >
          <TipFrame heading={name}>
            <p>
              <Signal {...MARK_LOOKS[mark.kind]} />
            </p>
            {factsOf(mark).map((fact) => (
              <p key={fact} className="text-muted tabular-nums">
                {fact}
              </p>
            ))}
          </TipFrame>
        </div>
      )}
    </div>
  );
}
