import { INVARIANT_TITLES, INVARIANTS } from '@/lib/base/core/vocabulary';
import type { Run } from '@/lib/model/shapes/runs';
import clsx from 'clsx';
import type { ReactNode } from 'react';
import { JobLink } from '../ui/entity-links';
import { formatSpan, visible } from '../ui/format';
import { TextLink } from '../ui/link';
import { StatusLabel, VERDICT_LOOKS } from '../ui/status';
import { Table, type Column } from '../ui/table';
import { OneLine, Text } from '../ui/text';
import { Ago } from '../ui/time';
import { TONE_TEXT } from '../ui/tone';
import { jobHref, runHref } from '../url/search-params';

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

/** What all the runs have in common, which the page already names. */
type Within = 'portfolio' | 'project' | 'job';

function RunCell({ run, within }: { run: Run; within: Within }): ReactNode {
  const namesJob = within === 'portfolio' || (within === 'project' && run.job !== run.project_id);
  return (
    <>
      <TextLink
        href={runHref(run.id)}
        aria-label={visible(run.run_id)}
        className="block w-fit max-w-full font-mono text-xs/5"
      >
        <OneLine>{run.run_id}</OneLine>
      </TextLink>
      <p className={clsx('text-muted flex gap-x-2 text-xs', within === 'portfolio' && '@4xl:hidden')}>
        <span className="truncate empty:hidden">
          {namesJob && <JobLink quiet job={run} within={within === 'project' ? run.project_id : null} />}
        </span>
        <span className="@md:hidden">
          <Ago time={run.ts_start ?? run.ts_end} />
        </span>
      </p>
      {run.error && (
        <p title={visible(run.error)} className="text-muted mt-0.5 truncate text-xs">
          <Text>{run.error}</Text>
        </p>
      )}
    </>
  );
}

const PROJECT_COLUMN: Column<Run> = {
  header: 'Project',
  from: 'lg',
  cell: (run) => (
    <TextLink quiet href={jobHref(run)} className="block w-52">
      <OneLine>{run.project_id}</OneLine>
      {run.job !== run.project_id && (
        <p className="text-muted mt-0.5 text-xs">
          <OneLine>{run.job}</OneLine>
        </p>
      )}
    </TextLink>
  ),
};

function columnsFor(within: Within): Column<Run>[] {
  return [
    { header: 'Status', cell: (run) => <StatusLabel status={run.status} /> },
    // No width of its own: it takes what the others leave, and cuts its lines to that.
    {
      header: 'Run',
      className: 'w-full max-w-0',
      cell: (run) => <RunCell run={run} within={within} />,
    },
    ...(within === 'portfolio' ? [PROJECT_COLUMN] : []),
    { header: 'Invariants', from: 'md', cell: (run) => <VerdictMarks run={run} /> },
    { header: 'Duration', from: 'md', numeric: true, cell: (run) => formatSpan(run.duration_ms) },
    { header: 'When', from: 'sm', numeric: true, cell: (run) => <Ago time={run.ts_start ?? run.ts_end} /> },
  ];
}

interface RunTableProps {
  label: string;
  runs: readonly Run[];
  within?: Within;
}

export function RunTable({ label, runs, within = 'portfolio' }: RunTableProps): ReactNode {
  return <Table label={label} columns={columnsFor(within)} rows={runs} keyOf={(run) => run.id} />;
}
