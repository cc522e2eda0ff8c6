'use client';

import type { Job } from '@/lib/model/shapes/jobs';
import type { ReactNode } from 'react';
import { useJobs } from '../api/queries';
import { Card } from '../ui/card';
import { GettingStarted } from '../ui/getting-started';
import { Loaded, Skeleton } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Paged } from '../ui/pager';
import { useJobListParams } from '../url/search-params';
import { brokenFirst } from './job-figures';
import { JobFilterBar, matchesJob, NoMatchingJob } from './job-filters';
import { JobTable } from './job-table';

function JobList({ jobs }: { jobs: Job[] }): ReactNode {
  const [filters, setFilters] = useJobListParams();
  const rows = brokenFirst(
    jobs.filter(
      (job) => [job.project_id, ''].includes(filters.project_id) && matchesJob(job, filters.search),
    ),
  );
  return (
    <Card>
      <JobFilterBar
        projects={jobs.map(({ project_id }) => project_id)}
        filters={filters}
        onChange={(next) => void setFilters({ ...next, page: null })}
      />
      {rows.length === 0 ? (
        <NoMatchingJob />
      ) : (
        <Paged
          rows={rows}
          noun="job"
          page={filters.page}
          onTurn={(page) => void setFilters({ page }, { scroll: true })}
        >
          {(shown) => <JobTable jobs={shown} />}
        </Paged>
      )}
    </Card>
  );
}

export function JobsScreen(): ReactNode {
  return (
    <>
      <PageHeader title="Jobs" description="How each did in its last 30 runs, those in trouble first" />
      <Loaded query={useJobs()} what="the jobs" placeholder={<Skeleton className="h-120" />}>
        {({ jobs }) => (jobs.length === 0 ? <GettingStarted /> : <JobList jobs={jobs} />)}
      </Loaded>
    </>
  );
}
