import { MINUTE } from '@/lib/base/time/format';
import type { Job, JobState, ScheduleView } from '@/lib/model/shapes/jobs';
import { Hourglass } from 'lucide-react';
import type { ReactNode } from 'react';
import { TROUBLE_LOOKS } from '../overview/trouble';
import { JobLink, LastRun, ProjectLink } from '../ui/entity-links';
import { formatSpan, localZone, visible } from '../ui/format';
import { RunStrip } from '../ui/run-strip';
import { Signal } from '../ui/status';
import { Table, type Column } from '../ui/table';
import { Muted, Text } from '../ui/text';
import { Ago, useNow } from '../ui/time';
import { formatSuccess } from './job-figures';

export function JobTrouble({ job: { trouble, quiet } }: { job: JobState }): ReactNode {
  if (trouble) return <Signal {...TROUBLE_LOOKS[trouble]} filled />;
  return quiet && <Signal label="Quiet" icon={Hourglass} tone="warn" filled />;
}

export function NextDue({ schedule: { next_due } }: { schedule: ScheduleView }): ReactNode {
  const isImminent = Date.parse(next_due ?? '') - useNow() < MINUTE;
  return isImminent ? 'within a minute' : <Ago time={next_due} otherwise="never" />;
}

function ScheduleCell({ job: { schedule, trouble, quiet, last_run } }: { job: Job }): ReactNode {
  const expected = quiet && (
    <p className="text-warn text-xs">
      A run was expected <Ago time={quiet.since} />
    </p>
  );
  if (!schedule)
    return (
      <>
        <Muted>None</Muted>
        {expected}
      </>
    );
  const isPlainlyUtc = schedule.timezone === 'UTC' && localZone() === 'UTC';
  return (
    <>
      <p title={visible(schedule.expressions.join('; '))} className="user-text line-clamp-2">
        <Text>{schedule.words}</Text>
        {!isPlainlyUtc && <Muted>{` (${schedule.timezone})`}</Muted>}
      </p>
      <p className="text-muted text-xs">
        {trouble === 'missed' ? (
          <span className="text-warn">
            Overdue, {last_run && 'last ran '}
            <Ago time={last_run?.ts ?? null} otherwise="never ran" />
          </span>
        ) : (
          <>
            Next <NextDue schedule={schedule} />
          </>
        )}
        {schedule.of === 'project' && ' · for the project'}
      </p>
      {expected}
    </>
  );
}

function columnsFor(ofOneProject: boolean): Column<Job>[] {
  return [
    {
      header: 'Job',
      className: 'min-w-36',
      cell: (job) => (
        <>
          <span className="flex flex-wrap items-center gap-x-2 font-medium">
            <JobLink quiet job={job} within={job.project_id} />
            <JobTrouble job={job} />
          </span>
          {!ofOneProject && job.job !== job.project_id && (
            <p className="text-muted text-xs">
              <ProjectLink quiet id={job.project_id} />
            </p>
          )}
        </>
      ),
    },
    { header: 'Last run', cell: ({ last_run }) => <LastRun run={last_run} /> },
    {
      header: 'Last runs',
      from: 'md',
      className: 'w-px',
      cell: ({ last_runs }) => <RunStrip runs={last_runs} />,
    },
    {
      header: 'Success',
      from: 'sm',
      numeric: true,
      className: 'pr-4',
      cell: ({ success_rate }) => formatSuccess(success_rate),
    },
    {
      header: 'Usually takes',
      from: 'lg',
      numeric: true,
      cell: ({ median_duration_ms }) => formatSpan(median_duration_ms),
    },
    { header: 'Schedule', from: 'lg', className: 'max-w-64 pl-6', cell: (job) => <ScheduleCell job={job} /> },
  ];
}

interface JobTableProps {
  jobs: readonly Job[];
  /** The page already names the project. */
  ofOneProject?: boolean;
}

export function JobTable({ jobs, ofOneProject = false }: JobTableProps): ReactNode {
  return (
    <Table
      label="Jobs"
      columns={columnsFor(ofOneProject)}
      rows={jobs}
      keyOf={({ project_id, job }) => `${project_id}\0${job}`}
    />
  );
}
