import { plural } from '@/lib/base/text/words';
import type { JobDetail, JobState } from '@/lib/model/shapes/jobs';
import type { ReactNode } from 'react';
import { Card, CardNote } from '../ui/card';
import { CappedRows } from '../ui/disclosure';
import { JobLink, JobLinks, LastRun } from '../ui/entity-links';
import { brokenFirst } from './job-figures';
import { JobTrouble } from './job-table';

function Neighbours({ jobs, within, none }: { jobs: JobState[]; within: string; none: string }): ReactNode {
  if (jobs.length === 0) return <CardNote>{none}</CardNote>;
  return (
    <CappedRows items={brokenFirst(jobs)} most={6} keyOf={({ project_id, job }) => `${project_id}\0${job}`}>
      {(job) => (
        <li className="flex flex-wrap items-center justify-between gap-x-3">
          <JobLink job={job} within={within} />
          <span className="text-xs">
            {job.trouble || job.quiet ? <JobTrouble job={job} /> : <LastRun run={job.last_run} />}
          </span>
        </li>
      )}
    </CappedRows>
  );
}

export function JobNeighbours({ job }: { job: JobDetail }): ReactNode {
  const { project_id, inputs, outputs, upstream, downstream, affected_jobs } = job;
  if (inputs.length + outputs.length + upstream.length + downstream.length === 0) {
    return (
      <Card title="Neighbours">
        <CardNote>Unknown: its runs name no inputs or outputs.</CardNote>
      </Card>
    );
  }
  return (
    <>
      <Card title="Upstream" aside="It reads from these">
        <Neighbours
          jobs={upstream}
          within={project_id}
          none={inputs.length > 0 ? 'No known job writes what it reads.' : 'Its runs name no inputs.'}
        />
      </Card>
      <Card title="Downstream" aside="These read from it">
        <Neighbours
          jobs={downstream}
          within={project_id}
          none={outputs.length > 0 ? 'No known job reads what it writes.' : 'Its runs name no outputs.'}
        />
        {affected_jobs.length > downstream.length && (
          <p className="text-muted user-text border-t px-4 py-2.5 text-xs/5">
            {plural(affected_jobs.length, 'job')} at any distance, in the order to run them:{' '}
            <JobLinks jobs={affected_jobs} within={project_id} most={8} />
          </p>
        )}
      </Card>
    </>
  );
}
