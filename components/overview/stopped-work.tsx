import { plural } from '@/lib/base/text/words';
import type { Triage } from '@/lib/model/shapes/triage';
import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Card, CardNote } from '../ui/card';
import { Disclosure } from '../ui/disclosure';
import { BusLinks, JobLinks, ProjectLinks } from '../ui/entity-links';
import { formatCount, formatExact } from '../ui/format';
import { TextLink } from '../ui/link';
import { Signal } from '../ui/status';
import { Muted, Text } from '../ui/text';
import { IncidentRows } from './incident-row';
import { isViolation, troubleHref } from './trouble';

/** What raises no incident, so that silence does not pass for health. */
function Unheard({ triage: { muted, unmonitored } }: { triage: Triage }): ReactNode {
  const { projects, jobs, buses } = unmonitored;
  const summary = `${formatCount(muted.length)} muted · Unmonitored: ${plural(projects.length, 'project')}, ${jobs.length > 0 ? `${plural(jobs.length, 'job')}, ` : ''}${plural(buses.length, 'bus', 'buses')}`;
  if (muted.length + projects.length + jobs.length + buses.length === 0) return <Muted>{summary}</Muted>;
  return (
    <Disclosure summary={summary}>
      <div className="user-text space-y-1 pl-4.5">
        {muted.map((incident) => (
          <p key={incident.key}>
            <Muted>
              Muted{incident.muted_until && ` until ${formatExact(incident.muted_until)}`}
              {incident.reason && <Text>{` (${incident.reason})`}</Text>}:
            </Muted>{' '}
            <TextLink href={troubleHref(incident)}>
              <Text>{incident.summary}</Text>
            </TextLink>
          </p>
        ))}
        {projects.length > 0 && (
          <p>
            <Muted>No schedule, so never missed:</Muted> <ProjectLinks ids={projects} most={12} />
          </p>
        )}
        {jobs.length > 0 && (
          <p>
            <Muted>Jobs with no schedule:</Muted> <JobLinks jobs={jobs} most={12} />
          </p>
        )}
        {buses.length > 0 && (
          <p>
            <Muted>No fresh_within that can be checked, so never stale:</Muted>{' '}
            <BusLinks buses={buses} most={12} />
          </p>
        )}
      </div>
    </Disclosure>
  );
}

export function StoppedWork({ triage }: { triage: Triage }): ReactNode {
  const stopped = triage.incidents.filter((incident) => !isViolation(incident));
  return (
    <Card title="Stopped work" count={stopped.length} aside="By cause, worst first">
      {stopped.length === 0 && (
        <CardNote>
          <Signal label="Nothing needs a restart." icon={CircleCheck} tone="good" />
        </CardNote>
      )}
      <IncidentRows incidents={stopped} most={6} />
      <div className="border-t px-4 py-2 text-xs/5">
        <Unheard triage={triage} />
      </div>
    </Card>
  );
}
