/** The model's fixed words. Free of imports, so that the browser can use them too. */

export const RUN_RECORDS_BUS = 'run_records';

export const BUILT_IN_BUSES = [
  'event_bus',
  'session_bus',
  'summary_bus',
  'digest_bus',
  'chunk_bus',
  'snapshot_bus',
  'cluster_bus',
  'graph_bus',
  'ledger_bus',
  RUN_RECORDS_BUS,
] as const;

export const BUILT_IN_ALIASES: ReadonlyMap<string, string> = new Map([['sessions_bus', 'session_bus']]);

export const STATUSES = [
  'success',
  'empty_success',
  'partial_success',
  'error',
  'aborted',
  'running',
  'lost',
  'unknown',
  'skipped',
] as const;
export type Status = (typeof STATUSES)[number];

/** A run with one of these did its work: its writes are versions, and its reads consume them. */
export const SUCCEEDED: readonly Status[] = ['success', 'empty_success', 'partial_success'];
export const FAILED: readonly Status[] = ['error', 'aborted'];

export const VERDICTS = ['pass', 'fail', 'waived', 'unknown', 'n/a'] as const;
export type Verdict = (typeof VERDICTS)[number];

export const INVARIANTS = ['1', '2', '3', '4', '5'] as const;
export type Invariant = (typeof INVARIANTS)[number];

export const INVARIANT_TITLES: Record<Invariant, string> = {
  '1': 'Write implies run record',
  '2': 'Every write has a manifest',
  '3': 'Indexes are authoritative',
  '4': 'No side channels',
  '5': 'Writes are declared',
};

/** In the order of their weight. */
export const INCIDENT_KINDS = ['failed', 'lost', 'missed', 'stale', 'violation'] as const;
export type IncidentKind = (typeof INCIDENT_KINDS)[number];

export const SNAPSHOT_FORMATS = ['json', 'dot', 'mermaid', 'csv', 'svg', 'html'] as const;
export type SnapshotFormat = (typeof SNAPSHOT_FORMATS)[number];

export const LINEAGE_FORMATS = ['json', 'dot', 'mermaid'] as const;

export const CHECK_FORMATS = ['text', 'json', 'sarif', 'junit', 'github', 'markdown'] as const;

/** The project under which busmatrix publishes its snapshots. It needs no row in the registry. */
export const OWN_PROJECT = 'busmatrix';

export const SCOPES = ['read', 'ingest', 'admin'] as const;
export type Scope = (typeof SCOPES)[number];

export const STATES = [
  'draft',
  'alpha',
  'beta',
  'ga',
  'maintenance',
  'deprecated',
  'sunset',
  'archived',
] as const;

export const ASSET_STATES = ['draft', 'active', 'deprecated', 'archived'] as const;
export type AssetState = (typeof ASSET_STATES)[number];
