import { addsToProjects, plural } from '@/lib/base/text/words';
import type { JobRef } from '@/lib/model/shapes/common';
import type { ReactNode } from 'react';
import { JobLinks, ProjectLinks } from '../ui/entity-links';

interface BlockedProps {
  projects: readonly string[];
  jobs: readonly JobRef[];
  /** The project of the cause. */
  within: string | null;
}

/** What a failure holds up: other projects, and the jobs to run again. */
export function Blocked({ projects, jobs, within }: BlockedProps): ReactNode {
  if (projects.length + jobs.length === 0) return <p>No other project or job is known to depend on it</p>;
  return (
    <>
      {projects.length > 0 && (
        <p>
          Blocks {plural(projects.length, 'project')}: <ProjectLinks ids={projects} most={5} />
        </p>
      )}
      {addsToProjects(jobs, projects) && (
        <p>
          Blocks {plural(jobs.length, 'job')}
          {jobs.length > 1 && ', to run again in this order'}: <JobLinks jobs={jobs} within={within} />
        </p>
      )}
    </>
  );
}
