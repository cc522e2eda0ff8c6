import type { SnapshotFormat } from '@/lib/base/core/vocabulary';
import { pathSegment } from '@/lib/base/text/path-segment';
import { MINUTE, SECOND } from '@/lib/base/time/format';
import type { Analytics } from '@/lib/model/shapes/analytics';
import type { Bottlenecks } from '@/lib/model/shapes/bottlenecks';
import type { BusDetail, BusList, ItemList } from '@/lib/model/shapes/buses';
import type { JobRef } from '@/lib/model/shapes/common';
import type { ContractList } from '@/lib/model/shapes/contracts';
import type { FindingList } from '@/lib/model/shapes/findings';
import type { Graph } from '@/lib/model/shapes/graph';
import type { QuarantineList } from '@/lib/model/shapes/ingest';
import type { JobDetail, JobList, Timeline } from '@/lib/model/shapes/jobs';
import type { Lifecycle, LifecycleSummary } from '@/lib/model/shapes/lifecycle';
import type { Lineage } from '@/lib/model/shapes/lineage';
import type { Overview, ServerStatus } from '@/lib/model/shapes/overview';
import type { ProjectDetail, ProjectList } from '@/lib/model/shapes/projects';
import type { Provenance } from '@/lib/model/shapes/provenance';
import type { RunDetail, RunList } from '@/lib/model/shapes/runs';
import type { Snapshot, SnapshotList, TopologyDiff } from '@/lib/model/shapes/snapshots';
import type { Impact, SearchResult, Triage } from '@/lib/model/shapes/triage';
import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { apiUrl, getJson, type ApiParams } from './client';

/** Queries under this key are fetched again whenever the server's revision changes. */
export const DATA_KEY = 'data';

function useData<T>(key: readonly unknown[], load: (signal: AbortSignal) => Promise<T>): UseQueryResult<T> {
  return useQuery({
    queryKey: [DATA_KEY, ...key],
    queryFn: ({ signal }) => load(signal),
    placeholderData: keepPreviousData,
    // A bus goes stale and a run gets lost by the clock alone, with no new revision.
    staleTime: MINUTE,
    refetchInterval: MINUTE,
  });
}

function useResource<T>(path: string, params: ApiParams = {}): UseQueryResult<T> {
  return useData([path, params], (signal) => getJson<T>(path, params, signal));
}

/** For the shell alone, as each caller starts a timer. Screens read `useServerStatus`. */
export function usePolledStatus(): UseQueryResult<ServerStatus> {
  return useQuery({
    queryKey: ['status'],
    queryFn: ({ signal }) => getJson<ServerStatus>('/status', {}, signal),
    refetchInterval: 2 * SECOND,
    retry: false,
  });
}

export function useOverview(since: string): UseQueryResult<Overview> {
  return useResource('/overview', { since });
}

export function useBuses(since: string): UseQueryResult<BusList> {
  return useResource('/buses', { since });
}

export function useBus(bus: string, since: string): UseQueryResult<BusDetail> {
  return useResource(`/buses/${pathSegment(bus)}`, { since });
}

export function useRun(id: string): UseQueryResult<RunDetail> {
  return useResource(`/runs/${pathSegment(id)}`);
}

export interface RunMatches extends RunList {
  /** No run has the id that was asked for, and these are the runs whose id contains it. */
  partial: boolean;
}

export function useRuns(params: ApiParams): UseQueryResult<RunMatches> {
  return useData(['/runs', params], async (signal) => {
    const exact = await getJson<RunList>('/runs', params, signal);
    if (exact.total > 0 || !params.run_id) return { ...exact, partial: false };
    const similar = await getJson<RunList>(
      '/runs',
      { ...params, run_id: null, search: params.run_id },
      signal,
    );
    return { ...similar, partial: true };
  });
}

export function useFindings(
  params: { all?: true; places?: true; bus?: string; project_id?: string } = {},
): UseQueryResult<FindingList> {
  return useResource('/findings', params);
}

export function useQuarantine(limit: number, offset: number): UseQueryResult<QuarantineList> {
  return useResource('/quarantine', { limit, offset });
}

export function useProjects(): UseQueryResult<ProjectList> {
  return useResource('/projects');
}

export function useProject(id: string): UseQueryResult<ProjectDetail> {
  return useResource(`/projects/${pathSegment(id)}`);
}

export function useGraph(): UseQueryResult<Graph> {
  return useResource('/graph');
}

export function useJobs(params: { project_id?: string } = {}): UseQueryResult<JobList> {
  return useResource('/jobs', params);
}

export function useJob({ project_id, job }: JobRef, since: string): UseQueryResult<JobDetail> {
  return useResource('/job', { project_id, job, since });
}

export function useLineage(): UseQueryResult<Lineage> {
  return useResource('/lineage');
}

export function useTimeline(params: ApiParams): UseQueryResult<Timeline> {
  return useResource('/timeline', params);
}

export function useProvenance(params: ApiParams): UseQueryResult<Provenance> {
  return useResource('/provenance', params);
}

export function useTriage(): UseQueryResult<Triage> {
  return useResource('/triage');
}

export function useImpact(id: string): UseQueryResult<Impact> {
  return useResource('/impact', { id });
}

export function useBottlenecks(since: string): UseQueryResult<Bottlenecks> {
  return useResource('/bottlenecks', { since });
}

export function useItems(bus: string, limit: number, offset: number): UseQueryResult<ItemList> {
  return useResource(`/buses/${pathSegment(bus)}/items`, { limit, offset });
}

/** `null` for no text, which the server refuses. */
export function useSearch(q: string): UseQueryResult<SearchResult | null> {
  return useData(['/search', q], async (signal) =>
    q ? getJson<SearchResult>('/search', { q }, signal) : null,
  );
}

export function useSnapshots(limit: number, offset: number): UseQueryResult<SnapshotList> {
  return useResource('/snapshots', { limit, offset });
}

function snapshotPath(reference: string): string {
  return `/snapshots/${pathSegment(reference)}`;
}

export function exportUrl(reference: string, format: SnapshotFormat): string {
  return apiUrl(snapshotPath(reference), { format });
}

export interface Comparison {
  snapshot: Snapshot;
  diff: TopologyDiff | null;
}

/** One query for both, so that a diff is never drawn on another snapshot than its own. */
export function useComparison(reference: string, base: string): UseQueryResult<Comparison> {
  return useData(['/diff', reference, base], async (signal) => {
    const [snapshot, diff] = await Promise.all([
      getJson<Snapshot>(snapshotPath(reference), {}, signal),
      base ? getJson<TopologyDiff>('/diff', { old: base, new: reference }, signal) : null,
    ]);
    return { snapshot, diff };
  });
}

export function lifecyclePath(id: string): string {
  return `/products/${pathSegment(id)}/lifecycle`;
}

export function useLifecycle(id: string): UseQueryResult<Lifecycle> {
  return useResource(lifecyclePath(id));
}

export function useLifecycleSummary(): UseQueryResult<LifecycleSummary> {
  return useResource('/lifecycle');
}

export function useContracts(): UseQueryResult<ContractList> {
  return useResource('/assets');
}

export function useAnalytics(since: string): UseQueryResult<Analytics> {
  return useResource('/analytics', { since });
}
