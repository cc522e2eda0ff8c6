import type { ReactNode } from 'react';
import type { Edge } from '@/lib/shapes/buses';
import { useGraph } from '../api/queries';
import { EDGE_LOOKS } from '../bus/edge-looks';
import { edgeKind } from '../graph/network';
import { Card, CardNote } from '../ui/card';
import { Capped } from '../ui/disclosure';
import { BusLink } from '../ui/entity-links';
import { formatCount } from '../ui/format';
import { TextLink } from '../ui/link';
import { CardSkeleton, Loaded } from '../ui/loaded';
import { Signal } from '../ui/status';
import { Table, type Column } from '../ui/table';
import { Ago } from '../ui/time';
import { busHref } from '../url/search-params';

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
      <Loaded query={useGraph()} what="its buses" placeholder={<CardSkeleton />}>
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
