import type { ReactNode } from 'react';
import { useTriage } from '../api/queries';
import { Card } from '../ui/card';
import { Loaded } from '../ui/loaded';
import { IncidentRows } from './incident-row';
import { isViolation } from './trouble';

/** The stopped work of some projects, and the causes elsewhere of which they show a symptom. */
export function IncidentsOf({ projects, title }: { projects: string[]; title: string }): ReactNode {
  const ids = new Set<string | null>(projects);
  const isTheirs = ({ project_id }: { project_id: string | null }): boolean => ids.has(project_id);
  return (
    <Loaded query={useTriage()} what="the incidents" placeholder={null}>
      {({ incidents }) => {
        const own = incidents
          .filter((incident) => !isViolation(incident) && [incident, ...incident.symptoms].some(isTheirs))
          .map((incident) => ({ ...incident, symptoms: incident.symptoms.filter(isTheirs) }));
        return (
          own.length > 0 && (
            <Card title={title}>
              <IncidentRows incidents={own} most={3} />
            </Card>
          )
        );
      }}
    </Loaded>
  );
}
