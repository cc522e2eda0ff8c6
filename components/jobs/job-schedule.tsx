import type { JobRef } from '@/lib/model/shapes/common';
import type { Job } from '@/lib/model/shapes/jobs';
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

function AddSchedule({ job }: { job: JobRef }): ReactNode {
  const lines = [
    'jobs:',
    `  - project: ${yamlText(job.project_id)}`,
    `    job: ${yamlText(job.job)}`,
    "    schedule: '0 2 * * *'",
  ];
  return (
    <div className="space-y-2 px-4 py-3">
      <p className="text-muted">
        It has no schedule, so it is never missed. To give it one, such as 02:00 each day, add this to{' '}
        <Code>busmatrix.yaml</Code>:
      </p>
      <CodeBlock label="the setting">{lines.join('\n')}</CodeBlock>
    </div>
  );
}

export function JobSchedule({ job }: { job: Job }): ReactNode {
  const { schedule } = job;
  return (
    <Card title="Schedule" aside={schedule?.of === 'project' && 'The project’s'}>
      {schedule ? (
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
      ) : (
        <AddSchedule job={job} />
      )}
    </Card>
  );
}
