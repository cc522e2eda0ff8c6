import { listOf } from '@/lib/base/text/words';
import type { Incident } from '@/lib/model/shapes/triage';
import type { ReactNode } from 'react';
import { CappedRows } from '../ui/disclosure';
import { JobName } from '../ui/entity-links';
import { formatCount } from '../ui/format';
import { TextLink } from '../ui/link';
import { RunStrip } from '../ui/run-strip';
import { Signal } from '../ui/status';
import { Muted, Name, Text } from '../ui/text';
import { Ago } from '../ui/time';
import { Blocked } from './blocked';
import { TROUBLE_LOOKS, troubleHref, type Trouble } from './trouble';

function Subject({ trouble: { project_id, job, bus } }: { trouble: Trouble }): ReactNode {
  if (project_id === null) return <Name>{bus ?? ''}</Name>;
  return <JobName run={{ project_id, job: job ?? project_id }} />;
}

function Symptoms({ symptoms }: { symptoms: Trouble[] }): ReactNode {
  return (
    <div className="bg-page overflow-clip rounded-md border text-xs lg:col-span-2 lg:col-start-2">
      <p className="text-muted px-3 pt-2 font-medium">Symptoms</p>
      <CappedRows items={symptoms} most={4} label="Symptoms" className="px-3 pt-1 pb-1.5">
        {(symptom) => (
          <li className="grid grid-cols-[4.5rem_minmax(0,1fr)_auto] items-center gap-x-2 py-1">
            <Signal {...TROUBLE_LOOKS[symptom.kind]} tone="idle" />
            <TextLink quiet href={troubleHref(symptom)} className="user-text line-clamp-2 sm:line-clamp-1">
              <span className="mr-1 font-medium max-sm:block">
                <Subject trouble={symptom} />
              </span>{' '}
              <Muted>
                <Text>{symptom.detail}</Text>
              </Muted>
            </TextLink>
            <span className="text-muted">
              <Ago time={symptom.since} />
            </span>
          </li>
        )}
      </CappedRows>
    </div>
  );
}

function IncidentRow({ incident }: { incident: Incident }): ReactNode {
  const { kind, streak, since, last_runs, affected, affected_jobs, symptoms, owners } = incident;
  return (
    <li className="grid grid-cols-1 items-start gap-x-3 gap-y-2 lg:grid-cols-[4.75rem_minmax(0,1fr)_auto]">
      <Signal {...TROUBLE_LOOKS[kind]} />
      <div className="user-text space-y-0.5 lg:pr-6">
        <TextLink quiet href={troubleHref(incident)} className="block">
          <span className="font-semibold">
            <Subject trouble={incident} />
          </span>
          <span className="line-clamp-4 sm:line-clamp-2">
            <Text>{incident.detail}</Text>
          </span>
        </TextLink>
        <div className="text-muted text-xs/5">
          <Blocked projects={affected} jobs={affected_jobs} within={incident.project_id} />
        </div>
      </div>
      <div className="text-muted user-text flex flex-col gap-1 text-xs lg:max-w-60 lg:items-end">
        {last_runs.length > 0 && <RunStrip runs={last_runs} />}
        <p>
          {streak !== null && streak > 1 ? `${formatCount(streak)} in a row, began ` : 'Began '}
          <Ago time={since} otherwise="at an unknown time" />
        </p>
        {owners.length > 0 && (
          <p>
            Owner: <Text>{listOf(owners, 2)}</Text>
          </p>
        )}
      </div>
      {symptoms.length > 0 && <Symptoms symptoms={symptoms} />}
    </li>
  );
}

export function IncidentRows({ incidents, most }: { incidents: Incident[]; most: number }): ReactNode {
  return (
    <CappedRows items={incidents} most={most} keyOf={(incident) => incident.key}>
      {(incident) => <IncidentRow incident={incident} />}
    </CappedRows>
  );
}
