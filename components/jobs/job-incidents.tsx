import type { JobRef } from '@/lib/model/shapes/common';
import type { Job } from '@/lib/model/shapes/jobs';
import type { ReactNode } from 'react';
import { useTriage } from '../api/queries';
import { IncidentRows } from '../overview/incident-row';
import { isViolation, type Trouble } from '../overview/trouble';
import { Card } from '../ui/card';
import { Loaded } from '../ui/loaded';

/** The job's own incident, or the cause elsewhere of which it shows a symptom, or else a failure that blocks it. */
export function JobIncidents({ job }: { job: Job }): ReactNode {
  const isThisJob = (other: JobRef): boolean => other.project_id === job.project_id && other.job === job.job;
  // A miss of the project's schedule names no job, and is one of all its jobs.
  const isItsOwn = (trouble: Trouble): boolean =>
    trouble.project_id === job.project_id &&
    !isViolation(trouble) &&
    (trouble.job === null ? trouble.kind === 'missed' : trouble.job === job.job);
  return (
    <Loaded query={useTriage()} what="the incidents" placeholder={null}>
      {({ incidents }) => {
        const own = incidents.filter((incident) => [incident, ...incident.symptoms].some(isItsOwn));
        const shown =
          own.length > 0
            ? own
            : incidents.filter(
                (incident) => !isViolation(incident) && incident.affected_jobs.some(isThisJob),
              );
        return (
          shown.length > 0 && (
            <Card title={own.length > 0 ? 'Why it has stopped' : 'Stopped upstream'}>
              <IncidentRows incidents={shown} most={3} />
            </Card>
          )
        );
      }}
    </Loaded>
  );
}
