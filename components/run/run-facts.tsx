import type { RunRef } from '@/lib/model/shapes/common';
import type { RunDetail } from '@/lib/model/shapes/runs';
import type { ReactNode } from 'react';
import { Card, CardNote } from '../ui/card';
import { Code } from '../ui/code';
import { Capped, CappedRows } from '../ui/disclosure';
import { JobLink, ProjectLink, RunMention } from '../ui/entity-links';
import { formatCount, formatExact, formatSpan, visible } from '../ui/format';
import { TextLink } from '../ui/link';
import { RunStrip } from '../ui/run-strip';
import { Facts } from '../ui/stats';
import { Text } from '../ui/text';
import { runsHref } from '../url/search-params';

function RelatedRuns({ title, runs }: { title: string; runs: RunRef[] }): ReactNode {
  if (runs.length === 0) return null;
  return (
    <Card title={title} count={runs.length}>
      <CappedRows items={runs} most={6} keyOf={(run) => run.id}>
        {(run) => (
          <li>
            <RunMention run={run} />
          </li>
        )}
      </CappedRows>
    </Card>
  );
}

function Parent({ parent }: { parent: NonNullable<RunDetail['parent']> }): ReactNode {
  return (
    <Card title="Parent run">
      <CardNote>
        {parent.run ? (
          <RunMention run={parent.run} />
        ) : (
          <>
            <Code>{parent.run_id}</Code>
            {parent.job && (
              <>
                {' '}
                of <Text>{parent.job}</Text>
              </>
            )}
            , of which no record is stored.
          </>
        )}
      </CardNote>
    </Card>
  );
}

function Values({ title, values }: { title: string; values: Record<string, string | number> }): ReactNode {
  const facts = Object.entries(values).map(
    ([name, value]) =>
      [
        visible(name),
        <Code key={name}>{Number.isInteger(value) ? formatCount(Number(value)) : String(value)}</Code>,
      ] as const,
  );
  if (facts.length === 0) return null;
  const figures = Object.values(values).every((value) => typeof value === 'number');
  return (
    <Card title={title}>
      <Capped items={facts} most={12}>
        {(rows) => <Facts facts={rows} figures={figures} />}
      </Capped>
    </Card>
  );
}

export function RunFacts({ run }: { run: RunDetail }): ReactNode {
  const jobRuns = runsHref({ project_id: run.project_id, job: run.job });
  return (
    <>
      <Card title="Details">
        <Facts
          facts={[
            ['Project', <ProjectLink key="project" id={run.project_id} />],
            ['Job', <JobLink key="job" job={run} within={run.project_id} />],
            ['Reported', run.source_status ? <Code>{run.source_status}</Code> : 'No status'],
            ['Started', run.ts_start ? formatExact(run.ts_start) : 'Not recorded'],
            ['Ended', run.ts_end ? formatExact(run.ts_end) : 'Not recorded'],
            ['Duration', run.duration_ms !== null && formatSpan(run.duration_ms)],
            ['Manifest', run.manifest_pointer && <Code>{run.manifest_pointer}</Code>],
            ['Log', run.log_path && <Code>{run.log_path}</Code>],
            ['Schemas', run.schema_versions.length > 0 && <Code>{run.schema_versions.join(', ')}</Code>],
          ]}
        />
      </Card>
      <Card title="Runs of this job" aside={<TextLink href={jobRuns}>See all</TextLink>}>
        <div className="px-4 py-3 *:h-8 *:w-full">
          <RunStrip runs={run.job_runs} current={run.id} />
        </div>
      </Card>
      <RelatedRuns title="Other attempts" runs={run.attempts} />
      {run.parent && <Parent parent={run.parent} />}
      <Values title="Counters" values={run.counters} />
      <Values title="Environment" values={run.environment} />
    </>
  );
}
