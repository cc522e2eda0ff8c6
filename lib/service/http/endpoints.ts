import * as z from 'zod';
import { unique } from '../../base/core/collections';
import type { Scope } from '../../base/core/vocabulary';
import { analyticsShape, matrixShape } from '../../model/shapes/analytics';
import { bottlenecksShape } from '../../model/shapes/bottlenecks';
import { busDetailShape, busListShape, itemListShape } from '../../model/shapes/buses';
import { assetShape, contractListShape, resolveQuery } from '../../model/shapes/contracts';
import { findingListShape } from '../../model/shapes/findings';
import { graphShape } from '../../model/shapes/graph';
import { ingestResultShape, lineageBatchShape, quarantineListShape } from '../../model/shapes/ingest';
import { jobDetailShape, jobListShape, timelineShape } from '../../model/shapes/jobs';
import {
  lifecycleShape,
  lifecycleSummaryShape,
  registeredShape,
  transitionRequestShape,
  transitionShape,
} from '../../model/shapes/lifecycle';
import { lineageShape } from '../../model/shapes/lineage';
import { overviewShape, serverStatusShape } from '../../model/shapes/overview';
import { projectDetailShape, projectListShape } from '../../model/shapes/projects';
import { provenanceShape } from '../../model/shapes/provenance';
import {
  diffQuery,
  exportQuery,
  findingQuery,
  impactQuery,
  ingestQuery,
  jobListQuery,
  jobQuery,
  lineageQuery,
  pageQuery,
  provenanceQuery,
  runQuery,
  searchQuery,
  telemetryQuery,
  timelineQuery,
  timeQuery,
} from '../../model/shapes/queries';
import { runDetailShape, runListShape } from '../../model/shapes/runs';
import { diffShape, snapshotListShape, snapshotShape } from '../../model/shapes/snapshots';
import { impactShape, searchShape, triageShape } from '../../model/shapes/triage';
import { deliveryShape } from '../remote/delivery';

export interface Endpoint<Query extends z.ZodObject = z.ZodObject, Result extends z.ZodType = z.ZodType> {
  method: 'get' | 'post' | 'patch';
  path: string;
  summary: string;
  scope: Scope | 'open';
  query: Query;
  response: Result;
  body?: z.ZodType;
  /** The statuses that the operation itself gives. `statusesOf` adds those of the server around it. */
  statuses: number[];
}

const noQuery = z.object({});
const anyObject = z.looseObject({});

function get<Q extends z.ZodObject, R extends z.ZodType>(
  path: string,
  summary: string,
  query: Q,
  response: R,
  statuses = [200],
): Endpoint<Q, R> {
  return { method: 'get', path: `/api/v1${path}`, summary, scope: 'read', query, response, statuses };
}

function post<Q extends z.ZodObject, R extends z.ZodType>(
  path: string,
  summary: string,
  query: Q,
  body: z.ZodType,
  response: R,
  statuses = [200],
): Endpoint<Q, R> {
  return { ...get(path, summary, query, response, statuses), method: 'post', scope: 'ingest', body };
}

/** Every route of the API. The handlers take their types from here, and the OpenAPI document is made from it. */
export const ENDPOINTS = {
  health: {
    ...get('/health', 'Answers 200 when the server is ready', noQuery, z.object({ status: z.literal('ok') })),
    scope: 'open',
  },
  openApi: get('/openapi.json', 'This document', noQuery, anyObject),
  status: get(
    '/status',
    'The last scan, work under way, and problems with the configuration',
    noQuery,
    serverStatusShape,
  ),
  overview: get('/overview', 'Runs, failures and verdicts in the window', timeQuery, overviewShape),
  postRuns: post(
    '/runs',
    'Stores one record, an array or JSON Lines, gzipped or not; 422 if all were refused',
    ingestQuery,
    anyObject.or(z.array(anyObject)),
    ingestResultShape,
    [200, 422],
  ),
  postLineage: post(
    '/lineage',
    'Stores an OpenLineage event',
    noQuery,
    anyObject,
    ingestResultShape,
    [200, 422],
  ),
  postLineageBatch: post(
    '/lineage/batch',
    'Stores an array of OpenLineage events',
    noQuery,
    z.array(anyObject),
    lineageBatchShape,
    [200, 422],
  ),
  postDelivery: post(
    '/deliveries',
    'Stores records with the evidence that only their sender can see',
    noQuery,
    deliveryShape,
    ingestResultShape,
  ),
  runs: get('/runs', 'Runs, newest first', runQuery, runListShape),
  run: get('/runs/{id}', 'One run in full', timeQuery, runDetailShape, [200, 404]),
  findings: get('/findings', 'Broken rules', findingQuery, findingListShape),
  quarantine: get('/quarantine', 'Refused records', pageQuery, quarantineListShape),
  projects: get('/projects', 'The registry', timeQuery, projectListShape),
  project: get(
    '/projects/{id}',
    'One project by its id or an alias, with its buses',
    timeQuery,
    projectDetailShape,
    [200, 404],
  ),
  buses: get(
    '/buses',
    'Every bus, with its writers, readers, freshness and backlog',
    timeQuery,
    busListShape,
  ),
  bus: get('/buses/{bus}', 'One bus, with its figures over time', timeQuery, busDetailShape, [200, 404]),
  items: get(
    '/buses/{bus}/items',
    "A bus's items, newest first, with who wrote and read them",
    pageQuery.extend(timeQuery.shape),
    itemListShape,
  ),
  graph: get('/graph', 'Projects, buses and edges, with their health', timeQuery, graphShape),
  jobs: get('/jobs', 'Every job, with its health and its schedule', jobListQuery, jobListShape),
  job: get('/job', 'One job, with its runs, datasets and neighbours', jobQuery, jobDetailShape, [200, 404]),
  lineage: get('/lineage', 'Jobs and the datasets that they read and write', lineageQuery, lineageShape),
  timeline: get('/timeline', "Every job's runs and missed due times", timelineQuery, timelineShape),
  provenance: get(
    '/provenance',
    'What a file or an item was made from, and what was made from it',
    provenanceQuery,
    provenanceShape,
    [200, 404],
  ),
  triage: get('/triage', 'Incidents, worst first', timeQuery, triageShape),
  impact: get(
    '/impact',
    'The projects and jobs upstream and downstream',
    impactQuery,
    impactShape,
    [200, 404],
  ),
  bottlenecks: get(
    '/bottlenecks',
    'Buses, most congested first, and the critical path',
    timeQuery,
    bottlenecksShape,
  ),
  search: get(
    '/search',
    'Projects, jobs, buses, runs and items by a part of their name',
    searchQuery,
    searchShape,
  ),
  topology: get('/topology', 'The present snapshot', timeQuery, snapshotShape),
  snapshots: get('/snapshots', 'Every change of topology', pageQuery, snapshotListShape),
  snapshot: get(
    '/snapshots/{reference}',
    'A snapshot, by its id, a time, or now',
    exportQuery,
    snapshotShape,
    [200, 404],
  ),
  diff: get('/diff', 'What changed between two snapshots', diffQuery, diffShape, [200, 404]),
  postProduct: {
    ...post(
      '/products',
      'Registers a product from its manifest; 201, or 409 if its id is held',
      noQuery,
      anyObject,
      registeredShape,
      [201, 409],
    ),
    scope: 'admin',
  },
  lifecycle: get(
    '/products/{id}/lifecycle',
    "A project's state and history",
    noQuery,
    lifecycleShape,
    [200, 404],
  ),
  patchLifecycle: {
    ...post(
      '/products/{id}/lifecycle',
      'Tries a transition; 422, with the same fields, if it is refused',
      noQuery,
      transitionRequestShape,
      transitionShape,
      [200, 404, 422],
    ),
    method: 'patch',
    scope: 'admin',
  },
  gateway: get(
    '/products/{id}/gateway',
    'For forward authentication: 200 with its state in headers, or 403',
    noQuery,
    z.object({ state: z.string().nullable() }),
    [200, 403],
  ),
  lifecycleSummary: get(
    '/lifecycle',
    'Counts by state, time to GA, and stuck projects',
    timeQuery,
    lifecycleSummaryShape,
  ),
  assets: get('/assets', 'Every asset, with its versions and users', noQuery, contractListShape),
  postAsset: {
    ...post(
      '/assets',
      'Registers a version; 201, or 409 or 422 if it is refused',
      noQuery,
      assetShape,
      assetShape,
      [200, 201, 409, 422],
    ),
    scope: 'admin',
  },
  asset: get(
    '/assets/{id}',
    'The highest version in a range, with an ETag',
    resolveQuery,
    assetShape,
    [200, 304, 404],
  ),
  postTelemetry: post(
    '/telemetry',
    'Stores samples or costs, as JSON, JSON Lines or CSV',
    telemetryQuery,
    anyObject.or(z.array(anyObject)),
    ingestResultShape,
    [200, 422],
  ),
  postMetrics: {
    ...post('', 'OTLP/HTTP metrics, in protobuf or JSON', noQuery, anyObject, anyObject),
    path: '/v1/metrics',
  },
  analytics: get('/analytics', 'Health, cost and value', timeQuery, analyticsShape),
  matrix: get('/matrix', 'The cost-value matrix', timeQuery, matrixShape),
} satisfies Record<string, Endpoint>;

/** Every status that a request to the endpoint can get, in ascending order. */
export function statusesOf({ path, scope, query, body, statuses }: Endpoint): number[] {
  const hasInput = body !== undefined || path.includes('{') || Object.keys(query.shape).length > 0;
  return unique([
    ...statuses,
    ...(hasInput ? [400] : []),
    ...(scope === 'open' ? [] : [401]),
    ...(body ? [413, 415] : []),
    // Even an open route is refused under a foreign host name until a token exists.
    403,
    500,
    503,
  ]).sort((one, other) => one - other);
}

const MATCHERS = Object.values<Endpoint>(ENDPOINTS).map((endpoint) => ({
  endpoint,
  pattern: new RegExp(`^${endpoint.path.replaceAll('.', '\\.').replace(/\{\w+\}/g, '[^/]+')}$`),
}));

export function findEndpoint(method: string, path: string): Endpoint | undefined {
  const wanted = method === 'HEAD' ? 'get' : method.toLowerCase();
  return MATCHERS.find(({ endpoint, pattern }) => endpoint.method === wanted && pattern.test(path))?.endpoint;
}
