'use client';

import { useMemo, type ReactNode } from 'react';
import type { Graph } from '@/lib/shapes/graph';
import { plural } from '@/lib/text/words';
import { useGraph } from '../api/queries';
import { Segmented } from '../ui/fields';
import { formatCount, visible } from '../ui/format';
import { GettingStarted } from '../ui/getting-started';
import { Loaded, Skeleton } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { DEPTHS, useGraphParams } from '../url/search-params';
import { Canvas } from './canvas';
import { Drawer } from './drawer';
import { Legend } from './legend';
import { buildNetwork } from './network';
import { NodeSearch } from './node-search';
import { viewOf, type GraphView } from './view';

const HEIGHT = 'lg:h-[calc(100dvh-6.5rem)] lg:min-h-120';
const DEPTH_OPTIONS = DEPTHS.map((value) => ({ value, label: value === 'all' ? 'All' : value }));

function describe({ centre, shown, hidden }: GraphView): string {
  if (!centre) return plural(shown, 'node');
  return `Around ${visible(centre.name)}: ${plural(shown, 'node')} shown, ${formatCount(hidden)} hidden`;
}

function Explorer({ graph }: { graph: Graph }): ReactNode {
  const [{ node, depth, search }, setParams] = useGraphParams();
  const network = useMemo(() => buildNetwork(graph), [graph]);
  const view = useMemo(() => viewOf(network, node, depth), [network, node, depth]);
  const selected = network.nodes.get(node);

  function select(id: string): void {
    if (id !== node || search) void setParams({ node: id, search: null });
  }

  if (network.nodes.size === 0) return <GettingStarted />;
  return (
    <div className={`bg-surface flex flex-col overflow-clip rounded-lg border ${HEIGHT}`}>
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2 border-b px-4 py-2.5">
        <NodeSearch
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
        <p role="status" className="text-muted user-text ml-auto">
          {node && !selected && `${visible(node)} is not in the graph. `}
          {describe(view)}
        </p>
      </div>
      <div className="flex min-h-0 grow flex-col lg:flex-row">
        <div className="flex h-112 min-w-0 grow flex-col lg:h-auto">
          <Canvas
            label="Projects and buses. The search field reaches each of them."
            elements={view.elements}
            onSelect={select}
          />
          <Legend />
        </div>
        {selected && (
          <Drawer key={selected.id} graph={graph} network={network} node={selected} onSelect={select} />
        )}
      </div>
    </div>
  );
}

export function GraphScreen(): ReactNode {
  return (
    <>
      <PageHeader
        title="Graph"
        description="Data flows from left to right. Select a node for what feeds it and what it feeds."
      />
      <Loaded query={useGraph()} what="the graph" placeholder={<Skeleton className={`h-112 ${HEIGHT}`} />}>
        {(graph) => <Explorer graph={graph} />}
      </Loaded>
    </>
  );
}
