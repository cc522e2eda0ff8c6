'use client';

import { HOUR } from '@/lib/base/time/format';
import type { Timeline } from '@/lib/model/shapes/jobs';
import { useMemo, type ReactNode } from 'react';
import { useProjects, useTimeline } from '../api/queries';
import { JobFilterBar, matchesJob, NoMatchingJob } from '../jobs/job-filters';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { JobLinks } from '../ui/entity-links';
import { GettingStarted } from '../ui/getting-started';
import { Loaded, Skeleton } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { PageHeader } from '../ui/page-header';
import { Ago } from '../ui/time';
import { useTimelineParams } from '../url/search-params';
import { TimelineChart } from './chart';
import { lengthOf, TimelineControls, untilAt, zoomedTo } from './controls';
import { toLanes } from './lanes';
import { Legend } from './legend';

const rangeFormat = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

function NoRuns({ timeline }: { timeline: Timeline }): ReactNode {
  const [, setParams] = useTimelineParams();
  const { last_run_at } = timeline;
  if (last_run_at === null) return <Notice>No run that states its time has been recorded.</Notice>;
  const until = untilAt(timeline, Date.parse(last_run_at) + lengthOf(timeline) / 12);
  return (
    <Notice action={<Button onClick={() => void setParams({ until })}>Show that time</Button>}>
      No runs in this window. The last one was <Ago time={last_run_at} />.
    </Notice>
  );
}

function TimelineBody({ timeline, isStale }: { timeline: Timeline; isStale: boolean }): ReactNode {
  const [filters, setParams] = useTimelineParams();
  const { data } = useProjects();
  const projects = data ? [...data.projects.map(({ project_id }) => project_id), ...data.unregistered] : [];
  const { rows, last_run_at } = timeline;
  const all = useMemo(() => toLanes(timeline), [timeline]);
  const lanes = all.filter((lane) => matchesJob(lane, filters.search));
  const idle = timeline.idle.filter((job) => matchesJob(job, filters.search));
  if (rows.length + timeline.idle.length === 0 && last_run_at === null && !filters.project_id)
    return <GettingStarted />;
  return (
    <>
      {rows.every(({ bars }) => bars.length === 0) && <NoRuns timeline={timeline} />}
      <Card>
        <JobFilterBar projects={projects} filters={filters} onChange={(next) => void setParams(next)}>
          <Legend lanes={lanes} />
        </JobFilterBar>
        <div aria-busy={isStale} className="not-empty:not-last:border-b aria-busy:opacity-60">
          {lanes.length > 0 ? (
            <TimelineChart
              timeline={timeline}
              lanes={lanes}
              onZoom={
                lengthOf(timeline) > 3 * HOUR ? (tick) => void setParams(zoomedTo(timeline, tick)) : undefined
              }
            />
          ) : (
            idle.length === 0 && <NoMatchingJob />
          )}
        </div>
        {idle.length > 0 && (
          <p className="text-muted user-text px-4 py-2 text-xs/5">
            No run in this window: <JobLinks jobs={idle} within={filters.project_id} most={8} />
          </p>
        )}
      </Card>
    </>
  );
}

export function TimelineScreen(): ReactNode {
  const [{ span, until, project_id }] = useTimelineParams();
  const query = useTimeline({ since: span, until, project_id });
  const window = query.data?.window;
  const range = window && rangeFormat.formatRange(new Date(window.from), new Date(window.to));
  return (
    <>
      <PageHeader title="Timeline" description={range ?? 'Every job’s runs against time'}>
        <TimelineControls timeline={query.data} />
      </PageHeader>
      <Loaded query={query} what="the timeline" placeholder={<Skeleton className="h-120" />}>
        {(timeline) => <TimelineBody timeline={timeline} isStale={query.isPlaceholderData} />}
      </Loaded>
    </>
  );
}
