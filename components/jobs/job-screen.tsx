'use client';

import { FAILED, STATUSES, SUCCEEDED, type Status } from '@/lib/base/core/vocabulary';
import { plural } from '@/lib/base/text/words';
import type { JobRef } from '@/lib/model/shapes/common';
import type { JobDetail } from '@/lib/model/shapes/jobs';
import { ChartGantt, SearchX, Waypoints } from 'lucide-react';
import type { ReactNode } from 'react';
import { isNotFound } from '../api/client';
import { useJob } from '../api/queries';
import { LatestRuns } from '../run/latest-runs';
import { ButtonLink } from '../ui/button';
import { Card } from '../ui/card';
import { EmptyState } from '../ui/empty-state';
import { ProjectLink } from '../ui/entity-links';
import { formatCount, formatSpan, visible } from '../ui/format';
import { TextLink } from '../ui/link';
import { Loaded, PageSkeleton } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Stat, Stats } from '../ui/stats';
import { STATUS_LOOKS } from '../ui/status';
import { Name, Text } from '../ui/text';
import { Ago } from '../ui/time';
import { windowLabel } from '../ui/time-windows';
import { QuietWindow, WindowPicker } from '../ui/window';
import { jobGraphHref, runHref, timelineHref, useJobParams, useWindow } from '../url/search-params';
import { DurationChart } from './duration-chart';
import { JobDatasets } from './job-datasets';
import { formatSuccess } from './job-figures';
import { JobIncidents } from './job-incidents';
import { JobNeighbours } from './job-neighbours';
import { JobSchedule } from './job-schedule';
import { JobTrouble } from './job-table';

function countOf({ runs }: JobDetail, statuses: readonly Status[]): number {
  return statuses.reduce((total, status) => total + runs[status], 0);
}

function NoJob({ project_id, job }: JobRef): ReactNode {
  const title =
    project_id && job
      ? `${visible(project_id)} has no job named ${visible(job)}`
      : 'This address names no job';
  return (
    <>
      <PageHeader title="Job not found" />
      <Card>
        <EmptyState
          icon={SearchX}
          title={title}
          action={<ButtonLink href="/jobs">See all jobs</ButtonLink>}
        />
      </Card>
    </>
  );
}

function JobStats({ job }: { job: JobDetail }): ReactNode {
  const [since] = useWindow();
  const { last_run, last_success } = job;
  const succeeded = countOf(job, SUCCEEDED);
  const ended = succeeded + countOf(job, [...FAILED, 'lost']);
  const look = last_run && STATUS_LOOKS[last_run.status];
  return (
    <Stats>
      <Stat label="Last run" value={look?.label ?? 'None'} tone={look?.tone ?? 'idle'}>
        {last_run ? (
          <TextLink href={runHref(last_run.id)}>
            <Ago time={last_run.ts} otherwise="At an unknown time" />
          </TextLink>
        ) : (
          'It has never run'
        )}
      </Stat>
      <Stat
        label="Last success"
        value={<Ago time={last_success?.ts ?? null} otherwise={last_success ? 'Unknown' : 'None'} />}
      >
        {last_success?.duration_ms != null && `Took ${formatSpan(last_success.duration_ms)}`}
      </Stat>
      <Stat label="Success rate" value={formatSuccess(ended > 0 ? succeeded / ended : null)}>
        {ended > 0 ? `${formatCount(succeeded)} of ${plural(ended, 'run')}` : 'No success or failure'} in{' '}
        {windowLabel(since)}
      </Stat>
      <Stat label="Usually takes" value={formatSpan(job.median_duration_ms)}>
        The median of its recent successes
      </Stat>
    </Stats>
  );
}

function JobBody({ job }: { job: JobDetail }): ReactNode {
  const { project_id, owner, last_run, window_runs } = job;
  const total = countOf(job, STATUSES);
  return (
    <>
      <PageHeader
        title={<Name most={80}>{job.job}</Name>}
        description={
          <span className="flex flex-wrap items-center gap-x-2">
            <JobTrouble job={job} />
            <span>
              A job of <ProjectLink id={project_id} />
              {owner && <Text>{` · Owner: ${owner}`}</Text>}
            </span>
          </span>
        }
      >
        <div className="flex flex-wrap gap-2">
          <ButtonLink href={timelineHref({ project_id })}>
            <ChartGantt aria-hidden /> Timeline
          </ButtonLink>
          <ButtonLink href={jobGraphHref(job)}>
            <Waypoints aria-hidden /> Show in the graph
          </ButtonLink>
          <WindowPicker />
        </div>
      </PageHeader>
      <JobIncidents job={job} />
      {total === 0 && last_run?.ts && <QuietWindow lastRun={last_run.ts} />}
      <JobStats job={job} />
      <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,1fr)_21rem]">
        <div className="space-y-4">
          {total > 0 && (
            <Card>
              <DurationChart runs={window_runs} isPart={window_runs.length < total} />
            </Card>
          )}
          <LatestRuns project_id={project_id} job={job.job} />
          <JobDatasets title="Inputs" project_id={project_id} datasets={job.inputs} />
          <JobDatasets title="Outputs" project_id={project_id} datasets={job.outputs} />
        </div>
        <div className="space-y-4">
          <JobSchedule job={job} />
          <JobNeighbours job={job} />
        </div>
      </div>
    </>
  );
}

function NamedJob(name: JobRef): ReactNode {
  const [since] = useWindow();
  const query = useJob(name, since);
  if (isNotFound(query.error)) return <NoJob {...name} />;
  return (
    <Loaded query={query} what="the job" placeholder={<PageSkeleton />}>
      {(job) => <JobBody job={job} />}
    </Loaded>
  );
}

export function JobScreen(): ReactNode {
  const [name] = useJobParams();
  // The key keeps one job's data from standing under another's address while that loads.
  return name.project_id && name.job ? (
    <NamedJob key={JSON.stringify(name)} {...name} />
  ) : (
    <NoJob {...name} />
  );
}
