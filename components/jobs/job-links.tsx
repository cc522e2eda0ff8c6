import type { JobRef } from '@/lib/model/shapes/common';
import type { ReactNode } from 'react';
import { InlineList } from '../ui/disclosure';
import { JobLink } from '../ui/entity-links';

export function JobLinks({
  jobs,
  within,
  most = 6,
}: {
  jobs: readonly JobRef[];
  within: string;
  most?: number;
}): ReactNode {
  return (
    <InlineList items={jobs} most={most}>
      {(job) => <JobLink job={job} within={within} />}
    </InlineList>
  );
}
