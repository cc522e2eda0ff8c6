'use client';

import type { Graph } from '@/lib/model/shapes/graph';
import { Grid3x3, SearchX } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { useGraph } from '../api/queries';
import { NoBuses } from '../bus/no-buses';
import { Card } from '../ui/card';
import { EmptyState } from '../ui/empty-state';
import { SearchField } from '../ui/fields';
import { formatCount } from '../ui/format';
import { GettingStarted } from '../ui/getting-started';
import { Loaded, Skeleton } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Paged } from '../ui/pager';
import { Segmented } from '../ui/segmented';
import { useMatrixParams } from '../url/search-params';
import { MatrixLegend, MatrixTable } from './matrix-table';
import { isBare, matrixColumns, matrixRows } from './rows';

function Matrix({ graph }: { graph: Graph }): ReactNode {
  const [{ search, show, page }, setParams] = useMatrixParams();
  const all = useMemo(() => matrixRows(graph), [graph]);
  if (all.length === 0) return <GettingStarted />;
  if (all.every(isBare))
    return <NoBuses icon={Grid3x3}>The matrix sets projects against the buses that they use.</NoBuses>;
  const wanted = search.trim().toLowerCase();
  const found = all.filter(({ project, edges }) =>
    [project, ...edges.map(({ bus }) => bus)].some((name) => name.toLowerCase().includes(wanted)),
  );
  const drifting = found.filter(({ drifts }) => drifts);
  const rows = show === 'drift' ? drifting : found;
  return (
    <Card>
      <div className="flex flex-wrap items-center gap-2 border-b px-4 py-2.5">
        <SearchField
          label="Project or bus"
          value={search}
          onChange={(next) => void setParams({ search: next, page: null })}
        />
        <Segmented
          label="Rows"
          value={show}
          options={[
            { value: 'all', label: `All ${formatCount(found.length)}` },
            { value: 'drift', label: `With drift ${formatCount(drifting.length)}` },
          ]}
          onChange={(next) => void setParams({ show: next, page: null })}
        />
        <MatrixLegend />
      </div>
      {rows.length === 0 ? (
        <EmptyState icon={SearchX} title={found.length > 0 ? 'No drift' : 'No project or bus matches'}>
          {found.length > 0 && 'These projects use the buses that they declare, and no others.'}
        </EmptyState>
      ) : (
        <Paged rows={rows} noun="project" page={page} onTurn={(next) => void setParams({ page: next })}>
          {(shown) => <MatrixTable key={page} rows={shown} buses={matrixColumns(graph, shown)} />}
        </Paged>
      )}
    </Card>
  );
}

export function MatrixScreen(): ReactNode {
  return (
    <>
      <PageHeader
        title="Matrix"
        description="Who reads (R) and writes (W) each bus, and where that differs from the registry"
      />
      <Loaded query={useGraph()} what="the matrix" placeholder={<Skeleton className="h-120" />}>
        {(graph) => <Matrix graph={graph} />}
      </Loaded>
    </>
  );
}
