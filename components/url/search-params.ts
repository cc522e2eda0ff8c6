/** All view state that lives in the URL: its names, its types, and the links that carry it. */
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
import { FAILED, RUN_RECORDS_BUS } from '@/lib/vocabulary';

export const FAILED_OR_LOST = [...FAILED, 'lost'].join(',');
export const DEPTHS = ['1', '2', '3', 'all'] as const;
export type Depth = (typeof DEPTHS)[number];

const text = parseAsString.withDefault('');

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
  page: parseAsInteger.withDefault(1),
};

const graphParams = { node: text, depth: parseAsStringLiteral(DEPTHS), search: text };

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

const busParams = { ...runParams, ...windowParams };
export type BusLinkParams = Partial<Nullable<inferParserType<typeof busParams>>>;

const serializeWindow = createSerializer(windowParams);
const serializeBus = createSerializer(busParams);
const serializeFindings = createSerializer(findingParams);
const serializeGraph = createSerializer(graphParams);

export function windowHref(path: string, since: string): string {
  return path + serializeWindow({ since });
}

export function busHref(bus: string, params: BusLinkParams = {}): string {
  return `/buses/${encodeURIComponent(bus)}${serializeBus(params)}`;
}

export function runsHref(params: BusLinkParams = {}): string {
  return busHref(RUN_RECORDS_BUS, params);
}

export function projectHref(projectId: string): string {
  return runsHref({ project_id: projectId });
}

export function runHref(id: string): string {
  return `/runs/${encodeURIComponent(id)}`;
}

export function findingsHref(params: Partial<Nullable<FindingFilters>> = {}): string {
  return `/findings${serializeFindings(params)}`;
}

export function graphHref(node: string): string {
  return `/graph${serializeGraph({ node })}`;
}
