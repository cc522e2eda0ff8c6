'use client';

import type { ProjectDetail } from '@/lib/model/shapes/projects';
import { SearchX, Waypoints } from 'lucide-react';
import type { ReactNode } from 'react';
import { isNotFound } from '../api/client';
import { useProject } from '../api/queries';
import { FindingsOf } from '../findings/findings-of';
import { nodeId } from '../graph/network';
import { LifecyclePanel } from '../lifecycle/lifecycle-panel';
import { IncidentsOf } from '../overview/incidents-of';
import { LatestRuns } from '../run/latest-runs';
import { ButtonLink } from '../ui/button';
import { Card } from '../ui/card';
import { EmptyState } from '../ui/empty-state';
import { visible } from '../ui/format';
import { Loaded, PageSkeleton } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { PageHeader } from '../ui/page-header';
import { Name, Text } from '../ui/text';
import { graphHref } from '../url/search-params';
import { Admission } from './admission';
import { ProjectAddresses } from './project-addresses';
import { ProjectBuses } from './project-buses';
import { ExtraColumns, ProjectFacts } from './project-facts';
import { ProjectJobs } from './project-jobs';
import { ProjectNeeds } from './project-needs';
import { ProjectNeighbours } from './project-neighbours';

function NoProject({ name }: { name: string }): ReactNode {
  return (
    <>
      <PageHeader title="Project not found" />
      <Card>
        <EmptyState
          icon={SearchX}
          title={`There is no project named ${visible(name)}`}
          action={<ButtonLink href="/projects">See all projects</ButtonLink>}
        >
          It has no row in the registry, and no run names it.
        </EmptyState>
      </Card>
    </>
  );
}

function ProjectBody({ project_id: id, project, edges }: ProjectDetail): ReactNode {
  return (
    <>
      <PageHeader
        title={<Name most={80}>{id}</Name>}
        description={<Text>{project?.title ?? 'Project'}</Text>}
      >
        <ButtonLink href={graphHref(nodeId('project', id))}>
          <Waypoints aria-hidden /> Show in the graph
        </ButtonLink>
      </PageHeader>
      {!project && (
        <Notice tone="warn">
          It has runs and no row in the registry. Add one, or make this id an alias of its project.
        </Notice>
      )}
      <IncidentsOf projects={[id]} title="Why it has stopped" />
      <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,1fr)_21rem]">
        <div className="space-y-4">
          <ProjectJobs id={id} />
          <ProjectBuses edges={edges} />
          {project && <ProjectNeeds project={project} />}
          <FindingsOf project_id={id} />
          <LatestRuns project_id={id} />
          {project && <LifecyclePanel id={id} />}
        </div>
        <div className="space-y-4">
          {project && <ProjectFacts project={project} />}
          {project && <ProjectAddresses project={project} />}
          <ProjectNeighbours id={id} />
          {project && <Admission project={project} />}
          {project && <ExtraColumns extra={project.extra} />}
        </div>
      </div>
    </>
  );
}

export function ProjectScreen({ id }: { id: string }): ReactNode {
  const query = useProject(id);
  if (isNotFound(query.error)) return <NoProject name={id} />;
  return (
    <Loaded query={query} what="the project" placeholder={<PageSkeleton />}>
      {(detail) => <ProjectBody {...detail} />}
    </Loaded>
  );
}
