import { CircleCheck, CircleDashed, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Bus, Edge } from '@/lib/shapes/buses';
import { plural } from '@/lib/text/words';
import { edgeKind, nodeId, type EdgeKind } from '../graph/network';
import { Card, CardNote, Rows } from '../ui/card';
import { Code } from '../ui/code';
import { Capped } from '../ui/disclosure';
import { TextLink } from '../ui/link';
import { Facts } from '../ui/stats';
import { Signal, type Look } from '../ui/status';
import { formatCount } from '../ui/format';
import { Name, Text } from '../ui/text';
import { Ago } from '../ui/time';
import { busHref, graphHref, useWindow } from '../url/search-params';

export const EDGE_LOOKS: Record<EdgeKind, Look> = {
  used: { label: 'Declared and used', icon: CircleCheck, tone: 'good' },
  declared: { label: 'Declared only', icon: CircleDashed, tone: 'idle' },
  undeclared: { label: 'Undeclared', icon: CircleX, tone: 'bad' },
};

type Party = Edge & { backlog?: number | null };

function PartyRow({ party }: { party: Party }): ReactNode {
  const [since] = useWindow();
  return (
    <li className="text-xs">
      <div className="flex items-center justify-between gap-3">
        <TextLink
          quiet
          scroll={false}
          href={busHref(party.bus, { project_id: party.project_id, since })}
          className="text-sm font-medium"
        >
          <Name>{party.project_id}</Name>
        </TextLink>
        <Signal {...EDGE_LOOKS[edgeKind(party)]} />
      </div>
      <p className="text-muted mt-0.5">
        {party.run_count === 0 ? (
          'No runs'
        ) : (
          <>
            {plural(party.run_count, 'run')} · last <Ago time={party.last_used} />
          </>
        )}
        {!!party.backlog && <span className="text-ink"> · {plural(party.backlog, 'item')} behind</span>}
      </p>
    </li>
  );
}

function Parties({ title, parties, none }: { title: string; parties: Party[]; none: string }): ReactNode {
  const ranked = parties.toSorted(
    (a, b) => Number(a.declared) - Number(b.declared) || (b.backlog ?? 0) - (a.backlog ?? 0),
  );
  return (
    <Card title={title} count={parties.length}>
      {parties.length === 0 && <CardNote>{none}</CardNote>}
      <Capped items={ranked} most={8}>
        {(shown) => (
          <Rows>
            {shown.map((party) => (
              <PartyRow key={party.project_id} party={party} />
            ))}
          </Rows>
        )}
      </Capped>
    </Card>
  );
}

export function BusParties({ bus }: { bus: Bus }): ReactNode {
  return (
    <>
      <Parties title="Writers" parties={bus.writers} none="No project declares or writes this bus." />
      <Parties title="Readers" parties={bus.readers} none="No project declares or reads this bus." />
    </>
  );
}

function Authority({ bus }: { bus: Bus }): ReactNode {
  if (bus.built_in) return 'Built in';
  if (!bus.known) return <Signal label="No accepted ADR" icon={CircleX} tone="bad" />;
  return <Name>{bus.adr ?? 'An accepted ADR'}</Name>;
}

export function BusSettings({ bus }: { bus: Bus }): ReactNode {
  return (
    <Card
      title="Definition"
      aside={<TextLink href={graphHref(nodeId('bus', bus.bus))}>Show in the graph</TextLink>}
    >
      <Facts
        facts={[
          ['Authority', <Authority key="authority" bus={bus} />],
          ['Paths', bus.paths.length > 0 ? <Code>{bus.paths.join(', ')}</Code> : 'None set'],
          ['Index', bus.index ? <Code>{bus.index}</Code> : 'None set'],
          ['Entries', bus.index_entries === null ? null : formatCount(bus.index_entries)],
          [
            'Problem',
            bus.index_problem && (
              <span className="text-warn">
                <Text>{bus.index_problem}</Text>
              </span>
            ),
          ],
        ]}
      />
    </Card>
  );
}
