'use client';

import type { RunDetail } from '@/lib/model/shapes/runs';
import { SearchX, Waypoints } from 'lucide-react';
import type { ReactNode } from 'react';
import { isNotFound } from '../api/client';
import { useRun } from '../api/queries';
import { nodeId } from '../graph/network';
import { ButtonLink } from '../ui/button';
import { Card } from '../ui/card';
import { EmptyState } from '../ui/empty-state';
import { JobLink } from '../ui/entity-links';
import { Loaded, PageSkeleton } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { StatusLabel } from '../ui/status';
import { Text } from '../ui/text';
import { Ago } from '../ui/time';
import { graphHref, runsHref } from '../url/search-params';
import { DiagnosisCard, UpstreamCause } from './diagnosis';
import { Manifests } from './manifests';
import { Pointers } from './pointers';
import { RawRecords } from './raw-records';
import { RunFacts } from './run-facts';
import { RunFailure, RunRemarks } from './run-problems';
import { ChildTimeline, StageTimeline } from './stage-timeline';
import { Verdicts } from './verdicts';

function RunBody({ run }: { run: RunDetail }): ReactNode {
  return (
    <>
      <PageHeader
        title={
          <span className="font-mono text-base/7">
            <Text>{run.run_id}</Text>
          </span>
        }
        description={
          <span className="flex flex-wrap items-center gap-x-2">
            <StatusLabel status={run.status} filled />
            <span>
              <JobLink job={run} /> · <Ago time={run.ts_start ?? run.ts_end} otherwise="no time recorded" />
            </span>
          </span>
        }
      >
        <ButtonLink href={graphHref(nodeId('project', run.project_id))}>
          <Waypoints aria-hidden /> Show in the graph
        </ButtonLink>
      </PageHeader>
      <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,1fr)_21rem]">
        <div className="space-y-4">
          {run.diagnosis && <UpstreamCause diagnosis={run.diagnosis} />}
          <RunFailure run={run} />
          <ChildTimeline run={run} />
          {run.diagnosis && <DiagnosisCard run={run} diagnosis={run.diagnosis} />}
          <StageTimeline run={run} />
          <RunRemarks run={run} />
          <Verdicts run={run} />
          <Pointers title="Inputs" relation="Written by" runId={run.id} pointers={run.inputs} />
          <Pointers title="Outputs" relation="Read by" runId={run.id} pointers={run.outputs} />
          <Manifests manifests={run.manifests} />
          <RawRecords records={run.records} />
        </div>
        <div className="space-y-4">
          <RunFacts run={run} />
        </div>
      </div>
    </>
  );
}

export function RunScreen({ id }: { id: string }): ReactNode {
  const query = useRun(id);
  if (isNotFound(query.error)) {
    return (
      <>
        <PageHeader title="Run not found" />
        <Card>
          <EmptyState
            icon={SearchX}
            title="No stored run has this address"
            action={<ButtonLink href={runsHref({ run_id: id })}>Search for it as a run id</ButtonLink>}
          >
            The address holds the id that busmatrix gave the run, not the producer’s run_id.
          </EmptyState>
        </Card>
      </>
    );
  }
  return (
    <Loaded query={query} what="the run" placeholder={<PageSkeleton />}>
      {(run) => <RunBody run={run} />}
    </Loaded>
  );
}
