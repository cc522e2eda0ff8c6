import type { JobRef } from '@/lib/model/shapes/common';
import type { ReactNode } from 'react';
import { useImpact } from '../api/queries';
import { Card } from '../ui/card';
import { JobLinks, ProjectLinks } from '../ui/entity-links';
import { CardSkeleton, Loaded } from '../ui/loaded';
import { Facts, type Fact } from '../ui/stats';
import { Muted } from '../ui/text';

function reach(side: string, all: string[], optional: string[], hasJobs: boolean): Fact[] {
  const links = (ids: string[]): ReactNode =>
    ids.length > 0 ? (
      <ProjectLinks ids={ids} most={8} />
    ) : (
      <Muted>{optional.length > 0 ? 'None' : 'No other project'}</Muted>
    );
  // Jobs reach further than declared buses, so a project may be linked by its jobs alone.
  if (all.length === 0 && hasJobs) return [];
  if (optional.length === 0) return [[side, links(all)]];
  const spared = new Set(optional);
  return [
    [`${side}, blocking`, links(all.filter((id) => !spared.has(id)))],
    [`${side}, optional`, links(optional)],
  ];
}

export function ProjectNeighbours({ id }: { id: string }): ReactNode {
  const jobLinks = (jobs: JobRef[]): ReactNode => jobs.length > 0 && <JobLinks jobs={jobs} within={id} />;
  return (
    <Card title="Neighbours" aside="At any distance">
      <Loaded query={useImpact(id)} what="its neighbours" placeholder={<CardSkeleton />}>
        {({ upstream, downstream, optional, jobs }) => (
          <Facts
            facts={[
              ...reach('Upstream', upstream, optional.upstream, jobs.upstream.length > 0),
              ['Jobs upstream', jobLinks(jobs.upstream)],
              ...reach('Downstream', downstream, optional.downstream, jobs.downstream.length > 0),
              ['Jobs downstream', jobLinks(jobs.downstream)],
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
