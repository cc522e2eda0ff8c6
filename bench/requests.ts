import { Agent, request } from 'node:http';
import { median, percentile } from '../lib/base/core/statistics';
import { DAY, toIso } from '../lib/base/time/format';
import { recordMaker } from './portfolio';

const CLIENTS = 32;
const agent = new Agent({ keepAlive: true, maxSockets: CLIENTS });
const makeRecord = recordMaker(`live ${Date.now()}`);

export function call(url: string, path: string, body?: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const sent = request(
      `${url}/api/v1${path}`,
      { agent, method: body === undefined ? 'GET' : 'POST' },
      (response) => {
        let text = '';
        response.setEncoding('utf8').on('data', (part: string) => (text += part));
        response.on('end', () =>
          response.statusCode === 200
            ? resolve(text)
            : reject(new Error(`${path}: ${response.statusCode} ${text}`)),
        );
      },
    );
    sent.on('error', reject).end(body);
  });
}

export function postRecord(url: string): Promise<string> {
  return call(url, '/runs', makeRecord(Date.now() - 60_000));
}

/** What the screens ask for when they open, after the emptiest route there is. */
const QUERIES = [
  '/health',
  '/status',
  '/triage',
  '/overview',
  '/buses',
  '/findings',
  '/buses/chunk_bus',
  '/runs?bus=chunk_bus',
  '/runs?bus=chunk_bus&project_id=project-4&status=error',
  '/buses/chunk_bus/items?limit=20',
  '/runs/{id}',
  '/graph',
  '/lineage',
  '/jobs',
  '/job?project_id=project-4&job=project-4',
  '/timeline',
  '/projects',
  '/projects/project-4',
  '/runs?project_id=project-4',
  '/lifecycle',
  '/bottlenecks',
  '/snapshots',
  '/topology',
  '/analytics',
  '/search?q=4f2a9',
];

/** What a user can ask for that takes in the whole history. */
const LONG_QUERIES = [
  '/overview?since=90d',
  '/analytics?since=90d',
  '/buses/chunk_bus?since=90d',
  '/bottlenecks?since=90d',
  '/runs?search=4f2a9',
  '/triage?at={yesterday}',
];
const PAGES = [
  '',
  'buses',
  'buses/chunk_bus',
  'findings',
  'graph',
  'matrix',
  'projects',
  'projects/project-4',
  'bottlenecks',
  'snapshots',
  'contracts',
  'analytics',
];
const ROUNDS = 40;
const RATE_SECONDS = 3;

export interface Timing {
  path: string;
  medianMs: number;
  p95Ms: number;
  /** The first call after the server started. */
  coldMs: number;
}

export async function timed(request: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await request();
  return performance.now() - began;
}

async function lastFailure(url: string): Promise<string> {
  const { runs } = JSON.parse(await call(url, '/runs?project_id=project-4&status=error&limit=1')) as {
    runs: { id: string }[];
  };
  return runs[0]?.id ?? '';
}

/**
 * Each query is timed right after a write, so that no answer can be an old one. The servers take turns, so that a
 * slow moment of the machine falls on all of them.
 */
export async function timeScreens(urls: string[]): Promise<Timing[][]> {
  const servers = [];
  for (const url of urls) servers.push({ url, failure: await lastFailure(url), timings: [] as Timing[] });
  for (const path of QUERIES) {
    const turns = servers.map((server) => ({ ...server, times: [] as number[] }));
    for (let round = 0; round <= ROUNDS; round++) {
      for (const { url, failure, times } of turns) {
        await postRecord(url);
        times.push(await timed(() => call(url, path.replace('{id}', failure))));
      }
    }
    for (const {
      timings,
      times: [coldMs = 0, ...warm],
    } of turns)
      timings.push({ path, medianMs: median(warm) ?? 0, p95Ms: percentile(warm, 95) ?? 0, coldMs });
  }
  return servers.map(({ timings }) => timings);
}

/** The first call, and the next one after a write. */
export async function timeLongQueries(
  url: string,
): Promise<[path: string, firstMs: number, nextMs: number][]> {
  const timings: [string, number, number][] = [];
  for (const path of LONG_QUERIES) {
    const ask = (): Promise<string> => call(url, path.replace('{yesterday}', toIso(Date.now() - DAY)));
    const firstMs = await timed(ask);
    await postRecord(url);
    timings.push([path, firstMs, await timed(ask)]);
  }
  return timings;
}

/** Requests a second from 32 clients, after a warm-up as long as the measurement. */
async function measureRate(send: () => Promise<unknown>): Promise<number> {
  let rate = 0;
  for (let pass = 0; pass < 2; pass++) {
    const began = performance.now();
    let answered = 0;
    const client = async (): Promise<void> => {
      for (; performance.now() - began < RATE_SECONDS * 1000; answered++) await send();
    };
    await Promise.all(Array.from({ length: CLIENTS }, client));
    rate = answered / ((performance.now() - began) / 1000);
  }
  return rate;
}

export async function measureRates(url: string): Promise<[posts: number, health: number]> {
  const health = await measureRate(() => call(url, '/health'));
  return [await measureRate(() => postRecord(url)), health];
}

/** Has the server load the code of the dashboard's pages. */
export async function openPages(url: string): Promise<void> {
  for (const page of PAGES) {
    const response = await fetch(`${url}/${page}`);
    if (!response.ok) throw new Error(`/${page}: ${response.status}`);
    await response.text();
  }
}
