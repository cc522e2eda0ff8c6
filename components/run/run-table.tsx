import type { ReactNode } from 'react';
import type { Run } from '@/lib/shapes/runs';
import { INVARIANT_TITLES, INVARIANTS } from '@/lib/vocabulary';
import { JobName, RunLink } from '../ui/entity-links';
import { formatSpan } from '../ui/format';
import { StatusLabel, VERDICT_LOOKS } from '../ui/status';
import { Table, type Column } from '../ui/table';
import { Name, Text } from '../ui/text';
import { Ago } from '../ui/time';
import { TONE_TEXT } from '../ui/tone';

function VerdictMarks({ run }: { run: Run }): ReactNode {
  return (
    <span className="flex gap-0.5">
      {INVARIANTS.map((invariant) => {
        const verdict = run.invariants[invariant];
        const { icon: Icon, label, tone } = VERDICT_LOOKS[verdict];
        const words = `${INVARIANT_TITLES[invariant]}: ${label}`;
        // A column of green would drown the one mark that matters.
        const color = verdict === 'n/a' ? 'text-line-strong' : TONE_TEXT[verdict === 'pass' ? 'idle' : tone];
        return (
          <span key={invariant} role="img" aria-label={words} title={words} className={color}>
            <Icon aria-hidden className="size-3.5" />
          </span>
        );
      })}
    </span>
  );
}

function RunCell({ run }: { run: Run }): ReactNode {
  return (
    <>
      <RunLink run={run} />
      <p className="text-muted text-xs @2xl:hidden">
        <JobName run={run} />
        <span className="@md:hidden">
          {' · '}
          <Ago time={run.ts_start ?? run.ts_end} />
        </span>
      </p>
      {run.error && (
        <p className="text-muted user-text mt-0.5 line-clamp-1 text-xs">
          <Text>{run.error}</Text>
        </p>
      )}
    </>
  );
}

function ProjectCell({ run }: { run: Run }): ReactNode {
  return (
    <>
      <Name most={32}>{run.project_id}</Name>
      {run.job !== run.project_id && (
        <p className="text-muted mt-0.5 text-xs">
          <Name most={32}>{run.job}</Name>
        </p>
      )}
    </>
  );
}

const COLUMNS: Column<Run>[] = [
  { header: 'Status', className: 'w-px', cell: (run) => <StatusLabel status={run.status} /> },
  { header: 'Run', cell: (run) => <RunCell run={run} /> },
  { header: 'Project', from: 'md', className: 'w-40', cell: (run) => <ProjectCell run={run} /> },
  { header: 'Invariants', from: 'md', className: 'w-px', cell: (run) => <VerdictMarks run={run} /> },
  {
    header: 'Duration',
    from: 'md',
    numeric: true,
    className: 'w-22',
    cell: (run) => formatSpan(run.duration_ms),
  },
  {
    header: 'When',
    from: 'sm',
    numeric: true,
    className: 'w-24',
    cell: (run) => <Ago time={run.ts_start ?? run.ts_end} />,
  },
];

export function RunTable({ label, runs }: { label: string; runs: readonly Run[] }): ReactNode {
  return <Table label={label} columns={COLUMNS} rows={runs} keyOf={(run) => run.id} />;
}
