import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Browser, type Locator, type Page } from '@playwright/test';
import { median } from '../lib/statistics';
import { sha256 } from '../lib/text/hash';
import { DAY, HOUR, MINUTE, toIso } from '../lib/time/format';
import { browserLaunchOptions } from '../scripts/lib/browser.mjs';
import { timeBusmatrix, whileServing } from './processes';
import { call } from './requests';

const LAYERS = 10;
const WRITERS_OF_A_BUS = 10;
const RUNS_OF_A_PROJECT = 3;
const HUB = 'event_bus';

interface Member {
  id: string;
  reads: string[];
  writes: string;
  fate: 'fine' | 'failed' | 'silent';
}

/**
 * Ten layers, in which a project reads up to three buses of the layer before. The first layer writes one hub,
 * which the whole second layer reads. One project in fifty has failed, and another one in fifty has fallen silent.
 */
function membersOf(projects: number): Member[] {
  const width = Math.ceil(projects / LAYERS);
  const lanes = Math.ceil(width / WRITERS_OF_A_BUS);
  const busOf = (layer: number, lane: number): string => (layer === 0 ? HUB : `stage${layer}_${lane}_bus`);
  return Array.from({ length: projects }, (_, at) => {
    const random = sha256(`project ${at}`);
    const dice = (nth: number, sides: number): number =>
      parseInt(random.slice(8 * nth, 8 * nth + 8), 16) % sides;
    const layer = Math.floor(at / width);
    const reads = layer === 0 ? [] : [0, 1, 2].map((nth) => busOf(layer - 1, dice(nth, lanes)));
    return {
      id: `project-${at}`,
      reads: [...new Set(reads.slice(0, 1 + dice(3, 3)))],
      writes: busOf(layer, at % lanes),
      fate: (['failed', 'silent'] as const)[dice(4, 50)] ?? 'fine',
    };
  });
}

function recordsOf({ id, reads, writes, fate }: Member, now: number): string[] {
  return Array.from({ length: RUNS_OF_A_PROJECT }, (_, age) => {
    const start = now - HOUR - (age + (fate === 'silent' ? 3 : 0)) * DAY;
    const failed = fate === 'failed' && age === 0;
    return JSON.stringify({
      project_id: id,
      run_id: `${id}-${age}`,
      ts_start: toIso(start),
      ts_end: toIso(start + MINUTE),
      status: failed ? 'error' : 'success',
      inputs: reads.map((bus) => ({ bus })),
      outputs: failed ? [] : [{ bus: writes, item_id: `${id}-${age}` }],
      manifest_pointer: `s3://lake/manifests/${id}-${age}.json`,
      errors: failed ? [{ message: 'The store timed out' }] : [],
    });
  });
}

/** No project meets the terms of admission, so that each has a finding too. */
function writePortfolio(dir: string, projects: number, now: number): void {
  const members = membersOf(projects);
  const write = (name: string, lines: string[]): void =>
    writeFileSync(join(dir, name), `${lines.join('\n')}\n`);
  const daily = `0 ${new Date(now - 2 * HOUR).getUTCHours()} * * *`;
  mkdirSync(join(dir, 'adr'), { recursive: true });
  write('adr/ADR-0001.md', ['---', 'id: ADR-0001', 'status: accepted', '---', '# A bus for each stage']);
  write('projects.csv', [
    'project_id,reads_buses,writes_buses,owner,schedule',
    ...members.map(
      ({ id, reads, writes }, at) => `${id},${reads.join('|')},${writes},team-${at % 200},${daily}`,
    ),
  ]);
  write('busmatrix.yaml', [
    'buses:',
    ...[...new Set(members.map(({ writes }) => writes))].map(
      (bus) => `  ${bus}: { adr: ADR-0001, fresh_within: 26h }`,
    ),
  ]);
  write(
    'runs.jsonl',
    members.flatMap((member) => recordsOf(member, now)),
  );
}

interface Screen {
  path: string;
  /** What is on the page once it can be used. */
  ready: (page: Page) => Locator;
  /** Done after the page has opened, and then measured in its place. */
  act?: (page: Page) => Promise<void>;
}

// The canvas is drawn in the same task that puts it on the page.
const graph = (page: Page): Locator => page.getByRole('img', { name: /^Projects and buses/ });
const row = (page: Page): Locator => page.locator('main tbody tr');

const SCREENS: Record<string, Screen> = {
  Graph: { path: '/graph', ready: graph },
  'Graph, around the hub': { path: `/graph?node=bus:${HUB}`, ready: graph },
  'Graph, at any depth': { path: '/graph?node=bus:stage5_0_bus&depth=all', ready: graph },
  Snapshots: { path: '/snapshots', ready: graph },
  Overview: { path: '/', ready: (page) => page.getByText('By cause, worst first') },
  Projects: { path: '/projects', ready: row },
  'One project': {
    path: '/projects/project-0',
    ready: (page) => page.getByRole('table', { name: 'Its buses' }),
  },
  Matrix: { path: '/matrix', ready: row },
  Findings: { path: '/findings', ready: (page) => page.getByText('All rules').locator('..') },
  Search: {
    path: '/contracts',
    act: async (page) => {
      await page.keyboard.press('Control+k');
      await page.keyboard.type('project-77');
    },
    ready: (page) => page.getByRole('dialog').getByText('project-77', { exact: true }),
  },
};

const ROUTES = [
  '/graph',
  '/triage',
  '/projects',
  '/search?q=project-77',
  '/topology',
  '/snapshots/now',
  '/findings',
  '/buses',
];

// Text, because a function would reach the page with the compiler's helpers missing.
const WATCH_TASKS = `window.longestTask = 0;
new PerformanceObserver((list) => {
  for (const { duration } of list.getEntries()) window.longestTask = Math.max(window.longestTask, duration);
}).observe({ type: 'longtask' });`;
const NEXT_FRAME = 'new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))';
const SETTLE_MS = 1000;

interface Opening {
  /** From the request for the page, with an empty cache, to the first frame that shows its content. */
  usableMs: number;
  /** 0 if none took 50 ms, below which the browser reports nothing. */
  longestTaskMs: number;
}

async function open(browser: Browser, url: string, { path, ready, act }: Screen): Promise<Opening> {
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 } });
  try {
    page.setDefaultTimeout(MINUTE);
    await page.addInitScript(WATCH_TASKS);
    let began = performance.now();
    await page.goto(url + path, { waitUntil: 'commit' });
    if (act) {
      await page.waitForLoadState('networkidle');
      await page.evaluate('window.longestTask = 0');
      began = performance.now();
      await act(page);
    }
    await ready(page).first().waitFor();
    await page.evaluate(NEXT_FRAME);
    const usableMs = performance.now() - began;
    // What arrives later may freeze the page too, and would keep the server from the next screen.
    await page.locator('[aria-label="Loading"]').first().waitFor({ state: 'detached' });
    await page.waitForTimeout(SETTLE_MS);
    return { usableMs, longestTaskMs: await page.evaluate<number>('window.longestTask') };
  } finally {
    await page.close();
  }
}

export interface LargeGraphFigures {
  projects: number;
  buses: number;
  edges: number;
  /** Medians of the rounds. */
  screens: (Opening & { screen: string })[];
  routes: { path: string; medianMs: number; bytes: number }[];
}

async function timeRoutes(url: string, rounds: number): Promise<LargeGraphFigures['routes']> {
  const routes = [];
  for (const path of ROUTES) {
    const bytes = Buffer.byteLength(await call(url, path));
    const times = [];
    for (let round = 0; round < rounds; round++) {
      const began = performance.now();
      await call(url, path);
      times.push(performance.now() - began);
    }
    routes.push({ path, medianMs: median(times) ?? 0, bytes });
  }
  return routes;
}

async function timeScreens(url: string, rounds: number): Promise<LargeGraphFigures['screens']> {
  const browser = await chromium.launch(await browserLaunchOptions());
  try {
    const screens = [];
    for (const [name, screen] of Object.entries(SCREENS)) {
      const openings = [];
      for (let round = 0; round < rounds; round++) openings.push(await open(browser, url, screen));
      screens.push({
        screen: name,
        usableMs: median(openings.map(({ usableMs }) => usableMs)) ?? 0,
        longestTaskMs: median(openings.map(({ longestTaskMs }) => longestTaskMs)) ?? 0,
      });
    }
    return screens;
  } finally {
    await browser.close();
  }
}

/** The dashboard and its routes on a registry of thousands of projects, in the tests' browser. */
export async function measureLargeGraph(projects = 6000, rounds = 3): Promise<LargeGraphFigures> {
  const dir = mkdtempSync(join(tmpdir(), 'busmatrix-large-graph-'));
  try {
    writePortfolio(dir, projects, Date.now());
    timeBusmatrix(dir, ['ingest', join(dir, 'runs.jsonl')]);
    return await whileServing(dir, {}, async ({ url }) => {
      const { buses, edges } = JSON.parse(await call(url, '/snapshots/now')) as Record<string, unknown[]>;
      return {
        projects,
        buses: buses?.length ?? 0,
        edges: edges?.length ?? 0,
        routes: await timeRoutes(url, rounds),
        screens: await timeScreens(url, rounds),
      };
    });
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}
