import type { RunDetail } from '@/lib/model/shapes/runs';
import clsx from 'clsx';
import type { ReactNode } from 'react';
import { Card } from '../ui/card';
import { Capped } from '../ui/disclosure';
import { formatCount, formatExact, formatSpan, visible } from '../ui/format';
import { TextLink } from '../ui/link';
import { Signal, STATUS_LOOKS } from '../ui/status';
import { Name, Text } from '../ui/text';
import { toneMark } from '../ui/tone';
import { runHref } from '../url/search-params';
import { layOutStages, type StageBar } from './stage-bars';
import { childSteps, failedBranchesFirst, hasFailed, type Step } from './stage-children';

const ROW =
  'grid grid-cols-[minmax(0,1fr)_auto_4.5rem] items-center gap-x-3 @xl:grid-cols-[13rem_7.5rem_minmax(0,1fr)_4.5rem]';
const TRACK = 'order-last col-span-full @xl:order-none @xl:col-span-1';

const MOST_ROWS = 30;
const MOST_INDENTS = 5;

function indentOf({ child }: Step): string {
  return `${0.875 * Math.min((child?.depth ?? 1) - 1, MOST_INDENTS)}rem`;
}

function StepName({ step }: { step: Step }): ReactNode {
  const name = <Name mono>{step.name}</Name>;
  if (!step.child) return name;
  return (
    <span className="user-text" style={{ paddingLeft: indentOf(step) }}>
      <TextLink href={runHref(step.child.id)}>{name}</TextLink>
    </span>
  );
}

function StageRow({ bar: { stage, place, open, durationMs } }: { bar: StageBar }): ReactNode {
  const look = STATUS_LOOKS[stage.status];
  const color = toneMark(look.tone);
  // "skipped" says more than "Unknown".
  const label = stage.status === 'unknown' && stage.source_status ? visible(stage.source_status) : look.label;
  const times = `${stage.ts_start ? formatExact(stage.ts_start) : 'No start'} – ${stage.ts_end ? formatExact(stage.ts_end) : 'no end'}`;
  return (
    <li className={clsx(ROW, 'gap-y-1 px-4 py-1.5', stage.child && hasFailed(stage) && 'bg-bad-soft')}>
      <StepName step={stage} />
      <span className="max-w-32 overflow-hidden">
        <Signal {...look} label={label} />
      </span>
      <span className={clsx(TRACK, 'bg-subtle relative h-3 rounded-sm')}>
        {place && (
          <span
            role="img"
            aria-label={times}
            title={times}
            className="absolute inset-y-0 min-w-0.75 rounded-sm"
            style={{
              left: `min(${place.left * 100}%, 100% - 3px)`,
              width: `${place.width * 100}%`,
              background: open ? `linear-gradient(to right, ${color} 40%, transparent)` : color,
            }}
          />
        )}
      </span>
      <span className="text-muted text-right text-xs whitespace-nowrap tabular-nums">
        {open ? 'No end' : formatSpan(durationMs)}
      </span>
      {stage.child?.error && (
        <p
          className="user-text order-last col-span-full line-clamp-3 text-xs"
          style={{ paddingLeft: indentOf(stage) }}
        >
          <Text>{stage.child.error}</Text>
        </p>
      )}
    </li>
  );
}

interface StepsProps {
  title: string;
  run: RunDetail;
  steps: Step[];
  aside?: ReactNode;
}

function Steps({ title, run, steps, aside }: StepsProps): ReactNode {
  if (steps.length === 0) return null;
  const { bars, spanMs } = layOutStages({ ...run, stages: steps });
  return (
    <Card title={title} count={bars.length} aside={aside} className="@container">
      {spanMs > 0 && bars.some((bar) => bar.place) && (
        <div aria-hidden className={clsx(ROW, 'text-muted -mb-1 px-4 pt-2 text-xs tabular-nums')}>
          <span className="col-span-full flex justify-between @xl:col-span-1 @xl:col-start-3">
            {[0, 0.5, 1].map((share) => (
              <span key={share}>{formatSpan(spanMs * share)}</span>
            ))}
          </span>
        </div>
      )}
      <Capped items={bars} most={MOST_ROWS}>
        {(rows) => (
          <ol className="py-2">
            {rows.map((bar, index) => (
              <StageRow key={index} bar={bar} />
            ))}
          </ol>
        )}
      </Capped>
    </Card>
  );
}

export function StageTimeline({ run }: { run: RunDetail }): ReactNode {
  return <Steps title="Stages" run={run} steps={run.stages} />;
}

export function ChildTimeline({ run }: { run: RunDetail }): ReactNode {
  const failed = run.descendants.filter(hasFailed).length;
  // The order of time reads best, but no failure may lie behind "Show more".
  const isReordered = run.descendants.slice(MOST_ROWS).some(hasFailed);
  const descendants = isReordered ? failedBranchesFirst(run.descendants) : run.descendants;
  const aside = failed > 0 && (
    <span className="text-bad font-medium">
      {formatCount(failed)} failed or lost{isReordered && ', listed first'}
    </span>
  );
  return <Steps title="Child runs" run={run} steps={childSteps({ ...run, descendants })} aside={aside} />;
}
