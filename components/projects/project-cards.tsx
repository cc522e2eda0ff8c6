import type { ReactNode } from 'react';
import type { Edge } from '@/lib/shapes/buses';
import { plural } from '@/lib/text/words';
import { useFindings, useGraph, useImpact, useRuns, useTriage } from '../api/queries';
import { EDGE_LOOKS } from '../bus/bus-parties';
import { FindingsCard } from '../findings/findings-card';
import { edgeKind } from '../graph/network';
import { IncidentRow } from '../overview/incident-row';
import { isViolation } from '../overview/trouble';
import { RunTable } from '../run/run-table';
import { Card, CardNote, Rows } from '../ui/card';
import { Capped } from '../ui/disclosure';
import { BusLink, ProjectLinks } from '../ui/entity-links';
import { formatCount } from '../ui/format';
import { TextLink } from '../ui/link';
import { Loaded, Skeleton } from '../ui/loaded';
import { Facts, type Fact } from '../ui/stats';
import { Signal } from '../ui/status';
import { Table, type Column } from '../ui/table';
import { Muted } from '../ui/text';
import { Ago } from '../ui/time';
import { busHref, findingsHref, runsHref } from '../url/search-params';

const LATEST_RUNS = 10;
const IN_CARD = <Skeleton className="m-4 h-20" />;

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

const EDGE_COLUMNS: Column<Edge>[] = [
  {
    header: 'Bus',
    cell: ({ bus, direction }) => (
      <>
        <span className="text-muted inline-block w-13">{direction === 'read' ? 'Reads' : 'Writes'}</span>{' '}
        <span className="font-medium">
          <BusLink quiet bus={bus} />
        </span>
      </>
    ),
  },
  { header: 'Standing', cell: (edge) => <Signal {...EDGE_LOOKS[edgeKind(edge)]} /> },
  {
    header: 'Runs',
    numeric: true,
    from: 'sm',
    cell: ({ bus, project_id, run_count }) => (
      <TextLink quiet href={busHref(bus, { project_id })}>
        {formatCount(run_count)}
      </TextLink>
    ),
  },
  {
    header: 'Last used',
    numeric: true,
    from: 'sm',
    cell: ({ last_used }) => <Ago time={last_used} otherwise="Never" />,
  },
];

export function ProjectBuses({ id }: { id: string }): ReactNode {
  return (
    <Card title="Declared against observed">
      <Loaded query={useGraph()} what="its buses" placeholder={IN_CARD}>
        {({ edges }) => {
          const own = edges.filter(({ project_id }) => project_id === id);
          if (own.length === 0)
            return <CardNote>It declares no bus, and no run of it has used one.</CardNote>;
          return (
            <Capped items={own} most={12}>
              {(rows) => (
                <Table label="Its buses" columns={EDGE_COLUMNS} rows={rows} keyOf={(_, index) => index} />
              )}
            </Capped>
          );
        }}
      </Loaded>
    </Card>
  );
}

export function ProjectFindings({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useFindings({ project_id: id })} what="the findings">
      {({ findings }) => <FindingsCard findings={findings} href={findingsHref({ project_id: id })} />}
    </Loaded>
  );
}

export function ProjectRuns({ id }: { id: string }): ReactNode {
  const query = useRuns({ project_id: id, limit: LATEST_RUNS });
  const all = query.data?.total_is_exact ? `All ${plural(query.data.total, 'run')}` : 'All runs';
  const hasMore = Boolean(query.data?.next_cursor);
  return (
    <Card
      title="Latest runs"
      aside={hasMore && <TextLink href={runsHref({ project_id: id })}>{all}</TextLink>}
    >
      <Loaded query={query} what="the runs" placeholder={IN_CARD}>
        {({ runs }) =>
          runs.length > 0 ? (
            <RunTable label="Runs" runs={runs} />
          ) : (
            <CardNote>No run of it has been recorded.</CardNote>
          )
        }
      </Loaded>
    </Card>
  );
}

function reach(side: string, all: string[], optional: string[]): Fact[] {
  const links = (ids: string[]): ReactNode =>
    ids.length > 0 ? <ProjectLinks ids={ids} most={8} /> : <Muted>None</Muted>;
  if (optional.length === 0) return [[side, links(all)]];
  const spared = new Set(optional);
  return [
    [`${side}, blocking`, links(all.filter((id) => !spared.has(id)))],
    [`${side}, optional`, links(optional)],
  ];
}

export function ProjectNeighbours({ id }: { id: string }): ReactNode {
  return (
    <Card title="Neighbours" aside="At any distance">
      <Loaded query={useImpact(id)} what="its neighbours" placeholder={IN_CARD}>
        {({ upstream, downstream, optional }) => (
          <Facts
            facts={[
              ...reach('Upstream', upstream, optional.upstream),
              ...reach('Downstream', downstream, optional.downstream),
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
