import type { ReactNode } from 'react';
import type { Overview } from '@/lib/shapes/overview';
import { nodeId } from '../graph/network';
import { Card, Rows } from '../ui/card';
import { Capped, InlineList } from '../ui/disclosure';
import { JobName } from '../ui/entity-links';
import { formatCount } from '../ui/format';
import { TextLink } from '../ui/link';
import { Notice } from '../ui/notice';
import { RunStrip } from '../ui/run-strip';
import { StatusLabel } from '../ui/status';
import { Name, Text } from '../ui/text';
import { Ago } from '../ui/time';
import { graphHref, runHref } from '../url/search-params';

type FailingJob = Overview['failing'][number];

function FailingRow({ job }: { job: FailingJob }): ReactNode {
  const { run, streak, since, last_success, last_runs, downstream } = job;
  const silence = run.status === 'lost' ? 'It started and then fell silent.' : 'The record gives no error.';
  return (
    <li className="grid items-start gap-x-3 gap-y-1 lg:grid-cols-[4.75rem_minmax(0,1fr)_auto]">
      <StatusLabel status={run.status} />
      <div className="user-text space-y-0.5 lg:pr-6">
        <TextLink quiet href={runHref(run.id)} className="block">
          <span className="font-semibold">
            <JobName run={run} />
          </span>
          <span className="line-clamp-2">
            <Text>{run.error ?? silence}</Text>
          </span>
        </TextLink>
        {downstream.length > 0 && (
          <p className="text-muted text-xs/5">
            Downstream:{' '}
            <InlineList items={downstream} most={5}>
              {(project) => (
                <TextLink href={graphHref(nodeId('project', project))}>
                  <Name>{project}</Name>
                </TextLink>
              )}
            </InlineList>
          </p>
        )}
      </div>
      <div className="text-muted flex flex-col gap-1.5 text-xs lg:items-end">
        <RunStrip runs={last_runs} />
        <p>
          {streak > 1 ? `${formatCount(streak)} in a row, since ` : 'Once, '}
          <Ago time={since} otherwise="at an unknown time" />
          {' · '}
          {last_success ? (
            <TextLink href={runHref(last_success.id)}>
              last success <Ago time={last_success.ts} />
            </TextLink>
          ) : (
            'never succeeded'
          )}
        </p>
      </div>
    </li>
  );
}

export function FailingJobs({ failing }: { failing: FailingJob[] }): ReactNode {
  if (failing.length === 0) return <Notice tone="good">No job is failing.</Notice>;
  return (
    <Card title="Failing jobs" count={failing.length}>
      <Capped items={failing} most={6}>
        {(shown) => (
          <Rows>
            {shown.map((job) => (
              <FailingRow key={JSON.stringify([job.run.project_id, job.run.job])} job={job} />
            ))}
          </Rows>
        )}
      </Capped>
    </Card>
  );
}
