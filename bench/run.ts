import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { MIB } from '../lib/limits';
import { startPostgres } from '../test/support/postgres-server';
import { writeHistory, writeHistoryFiles, writeRegistry } from './portfolio';
import { timeBusmatrix, timeCommand, whileServing, type Settings } from './processes';
import { call, measureRate, postRecord, timeScreens, type Timing } from './requests';

// `--runs 100000` gives a quick look: every size shrinks in proportion.
const { values } = parseArgs({
  options: { runs: { type: 'string', default: '1000000' }, 'no-postgres': { type: 'boolean' } },
});
const LARGE = Number(values.runs);
const SMALL = LARGE / 10;
const FILES = LARGE / 20;
const ROUNDS = 20;
const REST_MS = 20_000;

const scratch = mkdtempSync(join(tmpdir(), 'busmatrix-bench-'));
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

const whole = (value: number | null): string =>
  value === null ? 'not measured' : Math.round(value).toLocaleString('en-US');
const times = (a: number, b: number): string => `${(a / b).toFixed(a / b < 10 ? 2 : 0)}×`;
const row = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);
const table = (...titles: string[]): void => {
  console.log();
  row(...titles);
  row(...titles.map(() => '---'));
};

function historyOf(runs: number): string {
  const file = join(scratch, `${runs}.jsonl`);
  writeHistory(file, runs, Date.now());
  return file;
}

async function measureStore(name: string, file: string, runs: number, env: Settings = {}) {
  console.error(`Measuring ${whole(runs)} runs on ${name} …`);
  const dir = join(scratch, `${name}-${runs}`);
  writeRegistry(dir);
  const { seconds, peakMb } = timeBusmatrix(dir, ['ingest', file], env);
  const bytes = statSync(join(dir, '.busmatrix', 'busmatrix.db'), { throwIfNoEntry: false })?.size ?? 0;
  return whileServing(dir, env, async ({ url, residentMb }) => {
    await call(url, '/triage');
    await sleep(runs === LARGE ? REST_MS : 0);
    const restMb = residentMb();
    const screens = await timeScreens(url, ROUNDS);
    const [emptyRate, postRate] = [
      await measureRate(() => call(url, '/health'), 3),
      await measureRate(() => postRecord(url), 3),
    ];
    return {
      rate: runs / seconds,
      peakMb,
      bytes,
      restMb,
      busyMb: residentMb(),
      screens,
      emptyRate,
      postRate,
    };
  });
}

function measureScans(): { first: number; second: number } {
  console.error(`Scanning ${whole(FILES)} files …`);
  const dir = join(scratch, 'files');
  writeRegistry(dir, 'sources: [records]\n');
  writeHistoryFiles(join(dir, 'records'), FILES, Date.now());
  return { first: timeBusmatrix(dir, ['scan']).seconds, second: timeBusmatrix(dir, ['scan']).seconds };
}

async function measurePostgres(file: string) {
  const { url, stop } = await startPostgres();
  return measureStore('PostgreSQL', file, SMALL, { BUSMATRIX_DATABASE_URL: `${url}/postgres` }).finally(stop);
}

const smallFile = historyOf(SMALL);
const hasPeer = spawnSync('sqlite-utils', ['--version']).status === 0;
const peerRate = hasPeer
  ? SMALL /
    timeCommand('sqlite-utils', ['insert', join(scratch, 'peer.db'), 'runs', smallFile, '--nl']).seconds
  : null;
const small = await measureStore('SQLite', smallFile, SMALL);
const postgres = values['no-postgres'] ? null : await measurePostgres(smallFile);
const scans = measureScans();
const largeFile = historyOf(LARGE);
const large = await measureStore('SQLite', largeFile, LARGE);
const input = statSync(largeFile).size;

console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${whole(totalmem() / MIB / 1024)} GiB, Node ${process.version}`,
);
table('Work', 'Measured', 'Ratio');
row(
  `Ingest of ${whole(SMALL)} runs, against sqlite-utils`,
  `${whole(small.rate)}/s, against ${whole(peerRate)}/s`,
  peerRate ? times(small.rate, peerRate) : '',
);
row(
  `Ingest of ${whole(LARGE)} runs, against ${whole(SMALL)}`,
  `${whole(large.rate)}/s`,
  times(large.rate, small.rate),
);
row(
  'Single POSTs from 32 clients, against the health route',
  `${whole(large.postRate)}/s, against ${whole(large.emptyRate)}/s`,
  times(large.postRate, large.emptyRate),
);
row(
  `A scan of ${whole(FILES)} files with nothing new, against the first`,
  `${scans.second.toFixed(1)} s, against ${scans.first.toFixed(1)} s`,
  times(scans.second, scans.first),
);
row(`Peak memory, ingesting ${whole(input / MIB)} MB`, `${whole(large.peakMb)} MB`, '');
row(
  'Memory, serving at rest; after all the requests below',
  `${whole(large.restMb)} MB; ${whole(large.busyMb)} MB`,
  '',
);
row('Database against input', `${whole(large.bytes / MIB)} MB`, times(large.bytes, input));
if (postgres) {
  row(
    `PostgreSQL: ingest of ${whole(SMALL)} runs, against SQLite`,
    `${whole(postgres.rate)}/s`,
    times(postgres.rate, small.rate),
  );
  row(
    'PostgreSQL: single POSTs, against its health route',
    `${whole(postgres.postRate)}/s, against ${whole(postgres.emptyRate)}/s`,
    times(postgres.postRate, postgres.emptyRate),
  );
}

const health = large.screens[0] as Timing;
table(
  'Screen',
  'Query',
  `${whole(SMALL)}, ms`,
  `${whole(LARGE)}, ms`,
  'Growth',
  'p95, ms',
  'p95 against health',
  'First call, ms',
  `PostgreSQL, ${whole(SMALL)}, ms`,
);
large.screens.forEach(({ screen, path, medianMs, p95Ms, coldMs }, at) => {
  const before = small.screens[at]?.medianMs ?? 0;
  const figures = [
    before.toFixed(1),
    medianMs.toFixed(1),
    times(medianMs, before),
    p95Ms.toFixed(1),
    times(p95Ms, health.p95Ms),
    whole(coldMs),
  ];
  row(screen, `\`${path}\``, ...figures, postgres?.screens[at]?.medianMs.toFixed(1) ?? '');
});
process.exit(0);
