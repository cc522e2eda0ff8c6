import { plural } from '@/lib/base/text/words';
import type { Graph } from '@/lib/model/shapes/graph';
import { useMemo, useRef, type ReactNode } from 'react';
import { formatCount, visible } from '../ui/format';
import { GettingStarted } from '../ui/getting-started';
import { Segmented } from '../ui/segmented';
import { DEPTHS, useGraphParams } from '../url/search-params';
import { Canvas } from './canvas';
import { Drawer } from './drawer';
import { Legend } from './legend';
import { nodeId, type Network } from './network';
import { NodeSearch } from './node-search';
import { UnlinkedJobs } from './unlinked-jobs';
import { viewOf, type GraphView } from './view';

const DEPTH_OPTIONS = DEPTHS.map((value) => ({ value, label: value === 'all' ? 'All' : value }));
const DATASET_OPTIONS = [
  { value: 'hide', label: 'Hide' },
  { value: 'show', label: 'Show' },
] as const;

function describe({ centre, shown, hidden }: GraphView, noun: string): string {
  if (!centre) return plural(shown, noun);
  return `Around ${visible(centre.name)}: ${plural(shown, noun)} shown, ${formatCount(hidden)} hidden`;
}

interface ExplorerProps {
  network: Network;
  graph?: Graph;
  svgUrl?: string;
  /** Its height on a wide screen. */
  className: string;
}

export function Explorer({ network, graph, svgUrl, className }: ExplorerProps): ReactNode {
  const [{ node, depth, datasets, search }, setParams] = useGraphParams();
  const { lineage } = network;
  // An address that was typed may hold a project's bare name.
  const selected = network.nodes.get(node) ?? network.nodes.get(nodeId('project', node));
  const view = useMemo(
    () => viewOf(network, selected?.id ?? '', depth, datasets === 'show'),
    [network, selected, depth, datasets],
  );
  const field = useRef<HTMLInputElement>(null);

  function select(id: string): void {
    if (id === node && !search) return;
    // The view may have followed from the last selection, and must outlast it. A project's drawer also leads to jobs.
    const isJobs = lineage !== undefined || id.startsWith('job:');
    void setParams({ node: id, search: null, ...(isJobs ? { view: 'jobs' } : graph && { view: 'buses' }) });
  }

  function close(): void {
    select('');
    // The drawer had the keyboard's place. After a tap, a focused field would raise a phone's keyboard.
    if (document.activeElement?.matches('aside:focus-visible, aside :focus-visible')) field.current?.focus();
  }

  if (network.nodes.size === 0) return <GettingStarted />;
  return (
    <div
      onKeyDown={(event) => event.key === 'Escape' && close()}
      className={`bg-surface flex flex-col overflow-clip rounded-lg border ${className}`}
    >
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2 border-b px-4 py-2.5">
        <NodeSearch
          ref={field}
          network={network}
          search={search}
          onSearch={(text) => void setParams({ search: text }, { history: 'replace' })}
          onSelect={select}
        />
        <div className="text-muted flex items-center gap-2">
          Depth
          <Segmented
            label="Depth"
            value={view.depth}
            options={DEPTH_OPTIONS}
            onChange={(next) => void setParams({ depth: next })}
          />
        </div>
        {lineage && (
          <div className="text-muted flex items-center gap-2">
            Datasets
            <Segmented
              label="Datasets"
              value={datasets}
              options={DATASET_OPTIONS}
              onChange={(next) => void setParams({ datasets: next })}
            />
          </div>
        )}
        <p role="status" className="text-muted user-text ml-auto">
          {node && !selected && `${visible(node)} is not in the graph. `}
          {describe(view, lineage ? 'job' : 'node')}
        </p>
      </div>
      <div className="flex min-h-0 grow flex-col lg:flex-row">
        <div className="flex h-128 min-w-0 grow flex-col lg:h-auto">
          <Canvas
            label={`${lineage ? 'Jobs and datasets' : 'Projects and buses'}. The search field reaches each of them.`}
            elements={view.elements}
            svgUrl={svgUrl}
            onSelect={select}
          />
          {lineage && (
            <UnlinkedJobs jobs={view.unlinked} hasLinks={lineage.linked.size > 0} onSelect={select} />
          )}
          <Legend network={network} />
        </div>
        {selected && (
          <Drawer
            key={selected.id}
            graph={graph}
            network={network}
            node={selected}
            onSelect={select}
            onClose={close}
          />
        )}
      </div>
    </div>
  );
}
