import type { ReactNode } from 'react';
import { useJobs } from '../api/queries';
import { brokenFirst } from '../jobs/job-figures';
import { JobTable } from '../jobs/job-table';
import { Card } from '../ui/card';
import { Capped } from '../ui/disclosure';
import { TextLink } from '../ui/link';
import { Loaded } from '../ui/loaded';
import { timelineHref } from '../url/search-params';

export function ProjectJobs({ id }: { id: string }): ReactNode {
  const timeline = <TextLink href={timelineHref({ project_id: id })}>On the timeline</TextLink>;
  return (
    <Loaded query={useJobs({ project_id: id })} what="its jobs" placeholder={null}>
      {({ jobs }) =>
        jobs.length > 0 && (
          <Card title="Jobs" count={jobs.length} aside={timeline}>
            <Capped items={brokenFirst(jobs)} most={10}>
              {(shown) => <JobTable jobs={shown} ofOneProject />}
            </Capped>
          </Card>
        )
      }
    </Loaded>
  );
}
