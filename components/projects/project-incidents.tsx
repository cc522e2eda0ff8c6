import type { ReactNode } from 'react';
import { useTriage } from '../api/queries';
import { IncidentRow } from '../overview/incident-row';
import { isViolation } from '../overview/trouble';
import { Card, Rows } from '../ui/card';
import { Loaded } from '../ui/loaded';

/** Its own stopped work, and the causes elsewhere of which it shows a symptom. */
export function ProjectIncidents({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useTriage()} what="the incidents" placeholder={null}>
      {({ incidents }) => {
        const own = incidents.filter(
          (incident) =>
            !isViolation(incident) &&
            [incident, ...incident.symptoms].some(({ project_id }) => project_id === id),
        );
        return (
          own.length > 0 && (
            <Card title="Why it has stopped">
              <Rows>
                {own.map((incident) => (
                  <IncidentRow
                    key={incident.key}
                    incident={{
                      ...incident,
                      symptoms: incident.symptoms.filter(({ project_id }) => project_id === id),
                    }}
                  />
                ))}
              </Rows>
            </Card>
          )
        );
      }}
    </Loaded>
  );
}
