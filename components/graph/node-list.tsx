import type { ReactNode } from 'react';
import { Muted, Name } from '../ui/text';
import { HealthSignal } from './health-signal';
import type { NetworkNode } from './network';

export const NODE_ROW = 'flex w-full items-center gap-2 px-4 py-1.5 text-left';

export function NodeLabel({ node: { kind, name, health } }: { node: NetworkNode }): ReactNode {
  return (
    <>
      <span className="mr-auto">
        <Name most={32}>{name}</Name>
        {kind === 'bus' && <Muted> · bus</Muted>}
      </span>
      <span className="flex text-xs">
        <HealthSignal health={health} />
      </span>
    </>
  );
}

interface NodeListProps {
  nodes: readonly NetworkNode[];
  onSelect: (id: string) => void;
}

/** The keyboard's way through the graph. */
export function NodeList({ nodes, onSelect }: NodeListProps): ReactNode {
  return (
    <ul>
      {nodes.map((node) => (
        <li key={node.id}>
          <button
            type="button"
            onClick={() => onSelect(node.id)}
            className={`${NODE_ROW} hover:bg-subtle -outline-offset-2`}
          >
            <NodeLabel node={node} />
          </button>
        </li>
      ))}
    </ul>
  );
}
