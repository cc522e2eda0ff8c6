import { Agent, request } from 'node:http';
import { median, percentile } from '../lib/statistics';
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

/** What each screen asks for when it opens. */
function screens(runId: string): Record<string, string[]> {
  return {
    Health: ['/health'],
    Overview: ['/triage', '/overview', '/buses', '/findings'],
    Bus: [
      '/buses/chunk_bus',
      '/runs?bus=chunk_bus',
      '/runs?bus=chunk_bus&project_id=project-4&status=error',
      '/buses/chunk_bus/items?limit=20',
    ],
    Run: [`/runs/${runId}`],
    'Graph, Matrix': ['/graph'],
    Projects: ['/projects'],
    Bottlenecks: ['/bottlenecks'],
    Snapshots: ['/snapshots', '/topology'],
    Analytics: ['/analytics'],
  };
}

export interface Timing {
  screen: string;
  path: string;
  medianMs: number;
  p95Ms: number;
  /** The first call after the server started. */
  coldMs: number;
}

/** Each query is timed right after a write, so that no answer can be an old one. */
export async function timeScreens(url: string, rounds: number): Promise<Timing[]> {
  const { runs } = JSON.parse(await call(url, '/runs?status=error&limit=1')) as { runs: { id: string }[] };
  const timings: Timing[] = [];
  for (const [screen, paths] of Object.entries(screens(runs[0]?.id ?? ''))) {
    for (const path of paths) {
      const times: number[] = [];
      for (let round = 0; round <= rounds; round++) {
        await postRecord(url);
        const began = performance.now();
        await call(url, path);
        times.push(performance.now() - began);
      }
      const [coldMs = 0, ...warm] = times;
      timings.push({
        screen,
        path: path.replace(/(?<=^\/runs\/).*/, '{id}'),
        medianMs: median(warm) ?? 0,
        p95Ms: percentile(warm, 95) ?? 0,
        coldMs,
      });
    }
  }
  return timings;
}

/** Requests a second from 32 clients, after a warm-up as long as the measurement. */
export async function measureRate(send: () => Promise<unknown>, seconds: number): Promise<number> {
  let rate = 0;
  for (let pass = 0; pass < 2; pass++) {
    const began = performance.now();
    let answered = 0;
    const client = async (): Promise<void> => {
      for (; performance.now() - began < seconds * 1000; answered++) await send();
    };
    await Promise.all(Array.from({ length: CLIENTS }, client));
    rate = answered / ((performance.now() - began) / 1000);
  }
  return rate;
}
