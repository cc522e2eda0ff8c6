import { CircleCheck, CircleDot, CircleMinus, CircleX, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Signal } from '../ui/status';
import { Muted, Name } from '../ui/text';
import type { Tone } from '../ui/tone';
import type { Health, NetworkNode } from './network';

const ICONS: Record<Tone, LucideIcon> = {
  good: CircleCheck,
  bad: CircleX,
  warn: TriangleAlert,
  busy: CircleDot,
  idle: CircleMinus,
};

export function HealthSignal({ health }: { health: Health | null }): ReactNode {
  return health && <Signal {...health} icon={ICONS[health.tone]} />;
}

interface NodeListProps {
  nodes: readonly NetworkNode[];
  onSelect: (id: string) => void;
}

/** The keyboard's way through the graph. */
export function NodeList({ nodes, onSelect }: NodeListProps): ReactNode {
  return (
    <ul>
      {nodes.map(({ id, kind, name, health }) => (
        <li key={id}>
          <button
            type="button"
            onClick={() => onSelect(id)}
            className="hover:bg-subtle flex w-full items-center gap-2 px-4 py-1.5 text-left -outline-offset-2"
          >
            <span className="mr-auto">
              <Name most={32}>{name}</Name>
              {kind === 'bus' && <Muted> · bus</Muted>}
            </span>
            <span className="flex text-xs">
              <HealthSignal health={health} />
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}
