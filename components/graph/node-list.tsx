import type { ReactNode } from 'react';
import { CardNote } from '../ui/card';
import { Capped } from '../ui/disclosure';
import { formatCount } from '../ui/format';
import { Badge } from '../ui/status';
import { Muted, Name } from '../ui/text';
import { HealthSignal } from './health-signal';
import type { NetworkNode, NodeKind } from './network';

export const NODE_ROW = 'flex w-full items-center gap-2 px-4 py-1.5 text-left';

interface NodeProps {
  node: NetworkNode;
  /** The project that the reader already knows of, whose jobs need only their own name. */
  within?: string;
  /** The kind that the reader expects, which need not be named. */
  usual?: NodeKind;
}

export function NodeName({ node: { kind, name, project }, within, usual = 'job' }: NodeProps): ReactNode {
  const isElsewhere = project !== undefined && project !== within && project !== name;
  return (
    <span className="mr-auto min-w-0">
      <Name most={kind === 'dataset' ? 72 : 32}>{name}</Name>
      {isElsewhere && (
        <Muted>
          {' · '}
          <Name most={24}>{project}</Name>
        </Muted>
      )}
      {kind !== usual && <Muted> · {kind}</Muted>}
    </span>
  );
}

export function NodeLabel(props: NodeProps): ReactNode {
  return (
    <>
      <NodeName {...props} />
      <span className="flex text-xs">
        <HealthSignal health={props.node.health} />
      </span>
    </>
  );
}

interface NodeListProps extends Omit<NodeProps, 'node'> {
  title: string;
  nodes: readonly NetworkNode[];
  /** Says what an empty list lacks. */
  none: string;
  most?: number;
  onSelect: (id: string) => void;
}

/** A section of the drawer, and the keyboard's way through the graph. */
export function NodeList({ title, nodes, none, most = 12, onSelect, ...context }: NodeListProps): ReactNode {
  return (
    <section aria-label={title} className="border-t py-2 [&>p]:py-1">
      <h3 className="flex items-center gap-2 px-4 py-1 font-semibold">
        {title} {nodes.length > 0 && <Badge>{formatCount(nodes.length)}</Badge>}
      </h3>
      {nodes.length === 0 && <CardNote>{none}</CardNote>}
      <Capped items={nodes} most={most}>
        {(rows) => (
          <ul>
            {rows.map((node) => (
              <li key={node.id}>
                <button
                  type="button"
                  onClick={() => onSelect(node.id)}
                  className={`${NODE_ROW} hover:bg-subtle -outline-offset-2`}
                >
                  <NodeLabel node={node} {...context} />
                </button>
              </li>
            ))}
          </ul>
        )}
      </Capped>
    </section>
  );
}
