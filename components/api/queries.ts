import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { BusDetail, BusList } from '@/lib/shapes/buses';
import type { FindingList } from '@/lib/shapes/findings';
import type { Graph } from '@/lib/shapes/graph';
import type { QuarantineList } from '@/lib/shapes/ingest';
import type { Overview, ServerStatus } from '@/lib/shapes/overview';
import type { ProjectList } from '@/lib/shapes/projects';
import type { RunDetail, RunList } from '@/lib/shapes/runs';
import { MINUTE, SECOND } from '@/lib/time/format';
import { getJson, type ApiParams } from './client';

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
  return useResource(`/buses/${encodeURIComponent(bus)}`, { since });
}

export function useRun(id: string): UseQueryResult<RunDetail> {
  return useResource(`/runs/${encodeURIComponent(id)}`);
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

export function useFindings(params: { all?: true; bus?: string } = {}): UseQueryResult<FindingList> {
  return useResource('/findings', params);
}

export function useQuarantine(limit: number, offset: number): UseQueryResult<QuarantineList> {
  return useResource('/quarantine', { limit, offset });
}

export function useProjects(): UseQueryResult<ProjectList> {
  return useResource('/projects');
}

export function useGraph(): UseQueryResult<Graph> {
  return useResource('/graph');
}
