import type { ProjectView } from '@/lib/model/shapes/projects';
import type { ReactNode } from 'react';
import { Card } from '../ui/card';
import { Code } from '../ui/code';
import { Capped } from '../ui/disclosure';
import { formatCount, visible } from '../ui/format';
import { Facts, type Fact } from '../ui/stats';
import { Badge } from '../ui/status';
import { Text } from '../ui/text';

function text(value: string | null): ReactNode {
  return value ? <Text>{value}</Text> : null;
}

function code(value: string | null): ReactNode {
  return value ? <Code>{value}</Code> : null;
}

function schedule({ schedule: written, schedule_words, schedule_timezone }: ProjectView): ReactNode {
  if (written === null) return 'None for the project as a whole';
  return (
    <>
      {schedule_words === null
        ? 'Cannot be read, so never missed'
        : `${schedule_words} (${schedule_timezone})`}
      <div>{code(written)}</div>
    </>
  );
}

export function ProjectFacts({ project }: { project: ProjectView }): ReactNode {
  return (
    <Card title="Registry">
      <Facts
        facts={[
          ['Lifecycle', <Badge key="lifecycle">{project.lifecycle}</Badge>],
          ['Version', text(project.version)],
          ['Role', text(project.bus_role)],
          ['Owner', text(project.owner)],
          ['Group', text(project.group)],
          ['Cost centre', text(project.cost_center)],
          ['SLA', project.sla_percent !== null && `${project.sla_percent}%`],
          [
            'p99 budget',
            project.performance_budget_ms !== null && `${formatCount(project.performance_budget_ms)} ms`,
          ],
          ['Classification', text(project.classification)],
          ['Aliases', text(project.aliases.join(', '))],
          ['Schedule', schedule(project)],
          ['Time zone', text(project.timezone)],
          ['Root', code(project.root)],
          ['Run records', code(project.run_record_location)],
          ['Entrypoints', code(project.entrypoints.join(', '))],
          ['Smoke test', code(project.smoke_test)],
          ['Schemas', code(project.schema_versions.join(', '))],
          ['Enforced from', text(project.enforce_from)],
        ]}
      />
    </Card>
  );
}

export function ExtraColumns({ extra }: { extra: ProjectView['extra'] }): ReactNode {
  const facts = Object.entries(extra)
    .filter(([, value]) => value !== '')
    .map(([name, value]): Fact => [visible(name), text(value)]);
  if (facts.length === 0) return null;
  return (
    <Card title="Other columns">
      <Capped items={facts} most={12}>
        {(rows) => <Facts facts={rows} />}
      </Capped>
    </Card>
  );
}
