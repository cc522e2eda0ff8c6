import { plural } from '@/lib/base/text/words';
import type { RunDetail } from '@/lib/model/shapes/runs';
import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { Blocked } from '../overview/blocked';
import { ButtonLink } from '../ui/button';
import { Card, Rows } from '../ui/card';
import { Code } from '../ui/code';
import { CappedTable } from '../ui/disclosure';
import { BusLink, JobName, RunLink, RunMention } from '../ui/entity-links';
import { TextLink } from '../ui/link';
import { Facts } from '../ui/stats';
import type { Column } from '../ui/table';
import { Muted, Name, Text } from '../ui/text';
import { Ago } from '../ui/time';
import { FAILED_OR_LOST, runHref, runsHref } from '../url/search-params';

type Diagnosis = NonNullable<RunDetail['diagnosis']>;
type Change = Diagnosis['changes'][number];

export function UpstreamCause({ diagnosis: { cause_chain: causes } }: { diagnosis: Diagnosis }): ReactNode {
  if (causes.length === 0) return null;
  return (
    <Card
      title={
        causes.every(({ via }) => via === 'child')
          ? 'It failed because of a child run'
          : 'The likely cause is upstream'
      }
    >
      <Rows>
        {causes.map(({ run, via, bus, dataset, error }, index) => (
          <li key={index} className="flex flex-wrap items-center gap-x-4 gap-y-2">
            <div className="user-text grow basis-64 space-y-0.5">
              <p>
                {index > 0 && <Muted>Then </Muted>}
                <span className="font-medium">
                  <JobName run={run} />
                </span>{' '}
                {via === 'child' ? (
                  'failed'
                ) : bus !== null ? (
                  <>
                    did not write <BusLink bus={bus} />
                  </>
                ) : (
                  <>
                    held up <Name mono>{dataset ?? ''}</Name>
                  </>
                )}
              </p>
              {error && (
                <p className="text-muted line-clamp-2">
                  <Text>{error}</Text>
                </p>
              )}
              <p className="text-muted text-xs">
                <RunLink run={run} /> · <Ago time={run.ts} />
              </p>
            </div>
            {index === 0 && (
              <ButtonLink href={runHref(run.id)}>
                Open the cause <ArrowRight aria-hidden />
              </ButtonLink>
            )}
          </li>
        ))}
      </Rows>
    </Card>
  );
}

function Value({ value }: { value: string | null }): ReactNode {
  return value === null ? <Muted>None</Muted> : <Code>{value}</Code>;
}

const CHANGE_COLUMNS: Column<Change>[] = [
  {
    header: 'Changed since then',
    cell: ({ kind, name, before, after }) => (
      <>
        <Name mono>{name}</Name>
        {!name.toLowerCase().includes(kind) && <Muted> · {kind}</Muted>}
        <p className="@md:hidden">
          <Value value={before} /> <Muted>became</Muted> <Value value={after} />
        </p>
      </>
    ),
  },
  { header: 'Last success', from: 'sm', className: 'w-1/3', cell: ({ before }) => <Value value={before} /> },
  { header: 'This run', from: 'sm', className: 'w-1/3', cell: ({ after }) => <Value value={after} /> },
];

function Occurrences({ run, seen }: { run: RunDetail; seen: Diagnosis['occurrences'] }): ReactNode {
  if (seen.count <= 1 && seen.is_exact) return 'Only in this run of the job';
  return (
    <>
      <TextLink href={runsHref({ project_id: run.project_id, job: run.job, status: FAILED_OR_LOST })}>
        {seen.is_exact ? '' : 'At least '}
        {plural(seen.count, 'time')}
      </TextLink>
      <Muted>
        {' '}
        · first <Ago time={seen.first} />, last <Ago time={seen.last} />
      </Muted>
    </>
  );
}

export function DiagnosisCard({ run, diagnosis }: { run: RunDetail; diagnosis: Diagnosis }): ReactNode {
  const { is_current, recovered_by, downstream, affected_jobs, last_success, changes, occurrences } =
    diagnosis;
  return (
    <Card title="Diagnosis" aside={is_current ? 'The job has not succeeded since' : 'The job has recovered'}>
      <Facts
        facts={[
          ['Recovered by', recovered_by && <RunMention run={recovered_by} />],
          [
            'Downstream',
            is_current && <Blocked projects={downstream} jobs={affected_jobs} within={run.project_id} />,
          ],
          ['This error', <Occurrences key="occurrences" run={run} seen={occurrences} />],
          ['Last success', last_success ? <RunMention run={last_success} /> : 'None before this run'],
          ['Changed since', last_success && changes.length === 0 && 'Nothing that the records show'],
        ]}
      />
      {changes.length > 0 && (
        <div className="border-t">
          <CappedTable
            label="Changes since the last success"
            columns={CHANGE_COLUMNS}
            rows={changes}
            most={8}
            keyOf={(_, index) => index}
          />
        </div>
      )}
    </Card>
  );
}
