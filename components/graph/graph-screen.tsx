'use client';

import type { Graph } from '@/lib/model/shapes/graph';
import { useMemo, type ReactNode } from 'react';
import { exportUrl, useGraph } from '../api/queries';
import { ButtonLink } from '../ui/button';
import { Loaded, Skeleton } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { PageHeader } from '../ui/page-header';
import { Segmented } from '../ui/segmented';
import { JOBS_GRAPH_HREF, useGraphParams } from '../url/search-params';
import { Explorer } from './explorer';
import { LoadedJobs } from './loaded-jobs';
import { buildNetwork, nodeId } from './network';

const HEIGHT = 'lg:h-[calc(100dvh-6.5rem)] lg:min-h-120';
const PLACEHOLDER = <Skeleton className={`h-128 ${HEIGHT}`} />;

const VIEWS = [
  { value: 'buses', label: 'Buses' },
  { value: 'jobs', label: 'Jobs' },
] as const;
type ViewName = (typeof VIEWS)[number]['value'];

/** For an address without `view`: the one that has its node, and jobs where no bus is in use. Null until that is known. */
function defaultView(node: string, graph: Graph | undefined): ViewName | null {
  if (/^(job|dataset):/.test(node)) return 'jobs';
  if (!graph) return null;
  if (graph.edges.length > 0) return 'buses';
  const named = graph.projects.filter(({ project_id }) =>
    [project_id, nodeId('project', project_id)].includes(node),
  );
  return (named.length > 0 ? named : graph.projects).some(({ last_run }) => last_run) ? 'jobs' : 'buses';
}

function BusGraph({ graph }: { graph: Graph }): ReactNode {
  const network = useMemo(() => buildNetwork(graph), [graph]);
  return (
    <>
      {graph.edges.length === 0 && graph.projects.some(({ last_run }) => last_run) && (
        <Notice action={<ButtonLink href={JOBS_GRAPH_HREF}>See the graph of jobs</ButtonLink>}>
          No bus is in use, so this view has only projects. The graph of jobs needs no bus.
        </Notice>
      )}
      <Explorer network={network} graph={graph} svgUrl={exportUrl('now', 'svg')} className={HEIGHT} />
    </>
  );
}

export function GraphScreen(): ReactNode {
  const [params, setParams] = useGraphParams();
  const query = useGraph();
  const view = params.view ?? defaultView(params.node, query.data);
  // Only a project is in both views.
  const node = params.node.startsWith('project:') ? params.node : null;
  return (
    <>
      <PageHeader
        title="Graph"
        description="Data flows from left to right. Select a node for what feeds it and what it feeds."
      >
        {view && (
          <Segmented
            label="View"
            value={view}
            options={VIEWS}
            onChange={(next) =>
              next !== view && void setParams({ view: next, node, depth: null, search: null })
            }
          />
        )}
      </PageHeader>
      {view === 'jobs' ? (
        <LoadedJobs placeholder={PLACEHOLDER}>
          {(network) => <Explorer network={network} graph={query.data} className={HEIGHT} />}
        </LoadedJobs>
      ) : (
        <Loaded query={query} what="the graph" placeholder={PLACEHOLDER}>
          {(graph) => <BusGraph graph={graph} />}
        </Loaded>
      )}
    </>
  );
}
