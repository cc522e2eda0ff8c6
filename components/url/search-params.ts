/** All view state that lives in the URL: its names, its types, and the links that carry it. */
import { FAILED, RUN_RECORDS_BUS } from '@/lib/base/core/vocabulary';
import { pathSegment } from '@/lib/base/text/path-segment';
import type { JobRef } from '@/lib/model/shapes/common';
import {
  createSerializer,
  parseAsInteger,
  parseAsString,
  parseAsStringLiteral,
  useQueryStates,
  type inferParserType,
  type Nullable,
  type UseQueryStatesReturn,
} from 'nuqs';

export const FAILED_OR_LOST = [...FAILED, 'lost'].join(',');
export const DEPTHS = ['1', '2', '3', 'all'] as const;
export type Depth = (typeof DEPTHS)[number];

const text = parseAsString.withDefault('');

const page = parseAsInteger.withDefault(1);

const windowParams = { since: parseAsString.withDefault('7d') };

/** `from` and `to` narrow the list of runs; `since` is the window of the charts above it. */
const runParams = {
  project_id: text,
  job: text,
  run_id: text,
  status: text,
  from: text,
  to: text,
  cursor: text,
};

const findingParams = {
  view: parseAsStringLiteral(['open', 'waived', 'resolved', 'quarantine']).withDefault('open'),
  severity: text,
  rule: text,
  invariant: text,
  project_id: text,
  bus: text,
  page,
};

/** Without `view`, the graph shows buses if any is in use, and else jobs. */
const graphParams = {
  view: parseAsStringLiteral(['buses', 'jobs']),
  node: text,
  depth: parseAsStringLiteral(DEPTHS),
  datasets: parseAsStringLiteral(['hide', 'show']).withDefault('hide'),
  search: text,
};

const jobListParams = { search: text, project_id: text, page };

/** A job's name can be any text, so it is no part of the path. */
const jobParams = { project_id: text, job: text };

/** The window is `span` long, and ends at `until`, or else now. */
const timelineParams = {
  span: parseAsString.withDefault('24h'),
  until: text,
  project_id: text,
  search: text,
};

const provenanceParams = { name: text, project_id: text, bus: text, run: text };

const itemParams = { view: parseAsStringLiteral(['runs', 'items']).withDefault('runs'), page };

const projectParams = { search: text, lifecycle: text, owner: text, page };

const matrixParams = { search: text, show: parseAsStringLiteral(['all', 'drift']).withDefault('all'), page };

const bottleneckParams = { bus: text };

/** `at` is the snapshot that is shown and `base` the one it is compared with: each an id, a time or a date. */
const snapshotParams = { at: text, base: text, page };

const contractParams = { asset: text };

const analyticsParams = {
  by: parseAsStringLiteral(['owner', 'group', 'cost_center']).withDefault('owner'),
  page,
};

export type ProjectFilters = inferParserType<typeof projectParams>;
export type RunFilters = inferParserType<typeof runParams>;
export type FindingFilters = inferParserType<typeof findingParams>;

// Each change is an entry in the history, so that Back undoes it.
const PUSH = { history: 'push' } as const;

export function useWindow(): [since: string, setSince: (since: string) => void] {
  const [{ since }, set] = useQueryStates(windowParams, PUSH);
  return [since, (next) => void set({ since: next })];
}

export function useRunFilters(): UseQueryStatesReturn<typeof runParams> {
  return useQueryStates(runParams, PUSH);
}

export function useFindingFilters(): UseQueryStatesReturn<typeof findingParams> {
  return useQueryStates(findingParams, PUSH);
}

export function useGraphParams(): UseQueryStatesReturn<typeof graphParams> {
  return useQueryStates(graphParams, PUSH);
}

export function useJobListParams(): UseQueryStatesReturn<typeof jobListParams> {
  return useQueryStates(jobListParams, PUSH);
}

export function useJobParams(): UseQueryStatesReturn<typeof jobParams> {
  return useQueryStates(jobParams, PUSH);
}

export function useTimelineParams(): UseQueryStatesReturn<typeof timelineParams> {
  return useQueryStates(timelineParams, PUSH);
}

export function useProvenanceParams(): UseQueryStatesReturn<typeof provenanceParams> {
  return useQueryStates(provenanceParams, PUSH);
}

export function useItemParams(): UseQueryStatesReturn<typeof itemParams> {
  return useQueryStates(itemParams, PUSH);
}

export function useProjectFilters(): UseQueryStatesReturn<typeof projectParams> {
  return useQueryStates(projectParams, PUSH);
}

export function useMatrixParams(): UseQueryStatesReturn<typeof matrixParams> {
  return useQueryStates(matrixParams, PUSH);
}

export function useBottleneckParams(): UseQueryStatesReturn<typeof bottleneckParams> {
  return useQueryStates(bottleneckParams, PUSH);
}

export function useSnapshotParams(): UseQueryStatesReturn<typeof snapshotParams> {
  return useQueryStates(snapshotParams, PUSH);
}

export function useContractParams(): UseQueryStatesReturn<typeof contractParams> {
  return useQueryStates(contractParams, PUSH);
}

export function useAnalyticsParams(): UseQueryStatesReturn<typeof analyticsParams> {
  return useQueryStates(analyticsParams, PUSH);
}

const busParams = { ...runParams, ...itemParams, ...windowParams };
export type BusLinkParams = Partial<Nullable<inferParserType<typeof busParams>>>;

const serializeWindow = createSerializer(windowParams);
const serializeBus = createSerializer(busParams);
const serializeFindings = createSerializer(findingParams);
const serializeBottlenecks = createSerializer({ ...bottleneckParams, ...windowParams });
const serializeSnapshots = createSerializer(snapshotParams);
const serializeContracts = createSerializer(contractParams);
const serializeProjects = createSerializer(projectParams);
const serializeGraph = createSerializer(graphParams);
const serializeJob = createSerializer(jobParams);
const serializeTimeline = createSerializer(timelineParams);
const serializeProvenance = createSerializer(provenanceParams);

export function windowHref(path: string, since: string): string {
  return path + serializeWindow({ since });
}

export function busHref(bus: string, params: BusLinkParams = {}): string {
  return `/buses/${pathSegment(bus)}${serializeBus(params)}`;
}

export function runsHref(params: BusLinkParams = {}): string {
  return busHref(RUN_RECORDS_BUS, params);
}

export function projectHref(projectId: string): string {
  return `/projects/${pathSegment(projectId)}`;
}

export function runHref(id: string): string {
  return `/runs/${pathSegment(id)}`;
}

export function findingsHref(params: Partial<Nullable<FindingFilters>> = {}): string {
  return `/findings${serializeFindings(params)}`;
}

export function graphHref(node: string): string {
  return `/graph${serializeGraph({ node })}`;
}

export const JOBS_GRAPH_HREF = `/graph${serializeGraph({ view: 'jobs' })}`;

export function jobHref({ project_id, job }: JobRef): string {
  return `/job${serializeJob({ project_id, job })}`;
}

/** A job's node in the graph. */
export function jobNodeId({ project_id, job }: JobRef): string {
  return `job:${encodeURIComponent(project_id)}/${job}`;
}

export function jobGraphHref(job: JobRef): string {
  return `/graph${serializeGraph({ view: 'jobs', node: jobNodeId(job) })}`;
}

export function timelineHref(params: Partial<Nullable<inferParserType<typeof timelineParams>>>): string {
  return `/timeline${serializeTimeline(params)}`;
}

export function provenanceHref(params: Partial<Nullable<inferParserType<typeof provenanceParams>>>): string {
  return `/provenance${serializeProvenance(params)}`;
}

export function bottlenecksHref(bus: string, since: string): string {
  return `/bottlenecks${serializeBottlenecks({ bus, since })}`;
}

export function snapshotsHref(params: inferParserType<typeof snapshotParams>): string {
  return `/snapshots${serializeSnapshots(params)}`;
}

export function contractHref(asset: string): string {
  return `/contracts${serializeContracts({ asset })}`;
}

export function projectsHref(params: Partial<ProjectFilters>): string {
  return `/projects${serializeProjects(params)}`;
}
