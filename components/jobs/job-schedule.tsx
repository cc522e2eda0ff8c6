import { withZone } from '@/lib/base/text/words';
import { HOUR } from '@/lib/base/time/format';
import type { Job } from '@/lib/model/shapes/jobs';
import clsx from 'clsx';
import type { ReactNode } from 'react';
import { Card } from '../ui/card';
import { Code, CodeBlock } from '../ui/code';
import { Facts } from '../ui/stats';
import { Text } from '../ui/text';
import { Ago } from '../ui/time';
import { NextDue } from './job-table';

/** Quoted unless YAML is sure to read the name as the same text. */
function yamlText(name: string): string {
  return /^(?!(true|false|null)$)[a-z_][\w./-]*$/i.test(name) ? name : JSON.stringify(name);
}

function Setting({ job }: { job: Job }): ReactNode {
  const suggested = job.quiet?.suggested_schedule;
  const quoted = (suggested?.expressions ?? ['0 2 * * *']).map((expression) => `'${expression}'`);
  const lines = [
    'jobs:',
    `  - project: ${yamlText(job.project_id)}`,
    `    job: ${yamlText(job.job)}`,
    `    schedule:${quoted.length === 1 ? ` ${quoted[0]}` : quoted.map((one) => `\n      - ${one}`).join('')}`,
    ...(suggested?.grace_ms ? [`    grace: ${suggested.grace_ms / HOUR}h`] : []),
    // Always, because the project may have another zone than the one that the runs followed.
    ...(suggested ? [`    timezone: ${suggested.timezone}`] : []),
  ];
  return <CodeBlock label="the setting">{lines.join('\n')}</CodeBlock>;
}

function AddSchedule({ job }: { job: Job }): ReactNode {
  const { quiet } = job;
  const grace = quiet?.suggested_schedule.grace_ms;
  const purpose = grace
    ? `No cron line fits its runs. To be told of a silence of over ${grace / HOUR} h`
    : `To give it ${quiet ? 'this one' : 'one, such as 02:00 each day'}`;
  return (
    <div className={clsx('space-y-2 px-4 py-3', job.schedule && 'border-t')}>
      {quiet && (
        <p>
          It ran like clockwork, {withZone(quiet.words, quiet.suggested_schedule.timezone)}, and has gone
          quiet. A run was expected <Ago time={quiet.since} />.
        </p>
      )}
      <p className="text-muted">
        It has no schedule{job.schedule && ' of its own'}, so it is never missed. {purpose}, add this to{' '}
        <Code>busmatrix.yaml</Code>:
      </p>
      <Setting job={job} />
    </div>
  );
}

export function JobSchedule({ job }: { job: Job }): ReactNode {
  const { schedule } = job;
  return (
    <Card title="Schedule" aside={schedule?.of === 'project' && 'The project’s'}>
      {schedule && (
        <Facts
          facts={[
            ['Due', <Text key="words">{schedule.words}</Text>],
            ['Written as', <Code key="written">{schedule.expressions.join('; ')}</Code>],
            ['Time zone', <Text key="zone">{schedule.timezone}</Text>],
            ['Last began', <Ago key="last" time={job.last_run?.ts ?? null} otherwise="Never" />],
            ['Next due', <NextDue key="next" schedule={schedule} />],
            ['Met by', schedule.of === 'project' && 'A run of any job of the project'],
          ]}
        />
      )}
      {(!schedule || job.quiet) && <AddSchedule job={job} />}
    </Card>
  );
}
