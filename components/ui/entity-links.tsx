import type { JobRef, RunRef } from '@/lib/model/shapes/common';
import type { ReactNode } from 'react';
import { busHref, jobHref, projectHref, runHref } from '../url/search-params';
import { InlineList } from './disclosure';
import { TextLink } from './link';
import { StatusLabel } from './status';
import { Muted, Name } from './text';
import { Ago } from './time';

export function ProjectLink({ id, quiet }: { id: string; quiet?: boolean }): ReactNode {
  return (
    <TextLink href={projectHref(id)} quiet={quiet}>
      <Name>{id}</Name>
    </TextLink>
  );
}

export function ProjectLinks({ ids, most = 6 }: { ids: readonly string[]; most?: number }): ReactNode {
  return (
    <InlineList items={ids} most={most}>
      {(id) => <ProjectLink id={id} />}
    </InlineList>
  );
}

export function BusLinks({
  buses,
  most = 6,
  quiet,
}: {
  buses: readonly string[];
  most?: number;
  quiet?: boolean;
}): ReactNode {
  return (
    <InlineList items={buses} most={most}>
      {(bus) => <BusLink bus={bus} quiet={quiet} />}
    </InlineList>
  );
}

export function BusLink({ bus, quiet }: { bus: string; quiet?: boolean }): ReactNode {
  return (
    <TextLink href={busHref(bus)} quiet={quiet}>
      <Name>{bus}</Name>
    </TextLink>
  );
}

export function RunLink({ run }: { run: Pick<RunRef, 'id' | 'run_id'> }): ReactNode {
  return (
    <TextLink href={runHref(run.id)}>
      <Name mono most={36}>
        {run.run_id}
      </Name>
    </TextLink>
  );
}

/** One line for a run that is mentioned beside another. */
export function RunMention({ run }: { run: RunRef }): ReactNode {
  return (
    <span className="flex flex-wrap items-center gap-x-2">
      <StatusLabel status={run.status} />
      <RunLink run={run} />
      <Muted>
        <Name>{run.project_id}</Name> · <Ago time={run.ts} />
      </Muted>
    </span>
  );
}

export function LastRun({ run }: { run: RunRef | null }): ReactNode {
  if (!run) return <Muted>No runs</Muted>;
  return (
    <TextLink quiet href={runHref(run.id)} className="flex flex-wrap gap-x-2">
      <StatusLabel status={run.status} />
      <Muted>
        <Ago time={run.ts} />
      </Muted>
    </TextLink>
  );
}

/** The project, and the job where it is not simply the project's id. */
export function JobName({ run }: { run: Pick<RunRef, 'project_id' | 'job'> }): ReactNode {
  return (
    <>
      <Name>{run.project_id}</Name>
      {run.job !== run.project_id && (
        <Muted>
          {' / '}
          <Name most={32}>{run.job}</Name>
        </Muted>
      )}
    </>
  );
}

/** `within` is the project that the reader already knows of, whose jobs need only their own name. */
export function JobLink({
  job,
  within,
  quiet,
}: {
  job: JobRef;
  within?: string | null;
  quiet?: boolean;
}): ReactNode {
  return (
    <TextLink href={jobHref(job)} quiet={quiet}>
      {job.project_id === within ? <Name>{job.job}</Name> : <JobName run={job} />}
    </TextLink>
  );
}

export function JobLinks({
  jobs,
  within,
  most = 6,
}: {
  jobs: readonly JobRef[];
  within?: string | null;
  most?: number;
}): ReactNode {
  return (
    <InlineList items={jobs} most={most}>
      {(job) => <JobLink job={job} within={within} />}
    </InlineList>
  );
}
