import { capitalise } from '@/lib/base/text/words';
import type { Graph } from '@/lib/model/shapes/graph';
import { X } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { IconButton } from '../ui/button';
import { Breakable, Muted } from '../ui/text';
import { projectHealth } from './health';
import { HealthSignal } from './health-signal';
import { DatasetDetails, JobDetails, type DetailsProps } from './lineage-details';
import { TopologyDetails } from './topology-details';

interface DrawerProps extends DetailsProps {
  graph?: Graph;
  onClose: () => void;
}

function Details({ graph, ...props }: Omit<DrawerProps, 'onClose'>): ReactNode {
  const { network, node } = props;
  const [job, users] = [network.lineage?.jobs.get(node.id), network.lineage?.datasets.get(node.id)];
  if (job) return <JobDetails {...props} job={job} />;
  if (users) return <DatasetDetails {...props} users={users} />;
  return <TopologyDetails {...props} graph={graph} />;
}

export function Drawer({ onClose, ...props }: DrawerProps): ReactNode {
  const { kind, name, health } = props.node;
  // A project's box in the graph of jobs has no health of its own.
  const project = props.graph?.projects.find(({ project_id }) => kind === 'project' && project_id === name);
  const panel = useRef<HTMLElement>(null);
  // The button that chose this node is gone, and the keyboard would lose its place with it.
  useEffect(() => panel.current?.focus({ preventScroll: true }), []);
  return (
    <aside
      ref={panel}
      tabIndex={-1}
      aria-label="Selection"
      className="shrink-0 overflow-y-auto border-t outline-none lg:w-76 lg:border-t-0 lg:border-l"
    >
      <div className="flex items-start justify-between gap-2 px-4 pt-3">
        <div className="user-text">
          <h2 className="text-base font-semibold">
            <Breakable>{name}</Breakable>
          </h2>
          <p className="flex gap-2">
            <Muted>{capitalise(kind)}</Muted>{' '}
            <HealthSignal health={project ? projectHealth(project) : health} />
          </p>
        </div>
        <IconButton icon={X} label="Close" onClick={onClose} />
      </div>
      <Details {...props} />
    </aside>
  );
}
