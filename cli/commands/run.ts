import { z } from 'zod';
import { errorMessage } from '../../lib/errors';
import { scan, scanIfFree } from '../../lib/ingest/scan';
import { openTower, portfolioFolder } from '../../lib/open-tower';
import { readDeclarations } from '../../lib/portfolio/load';
import { fromSystem, shortPath } from '../../lib/portfolio/paths';
import { Portfolio } from '../../lib/portfolio/portfolio';
import { projectSlip } from '../../lib/portfolio/project';
import { supervise, type Supervised } from '../../lib/produce/supervise';
import { exitCodeOf, WrappedRun } from '../../lib/produce/wrapped-run';
import type { Remote } from '../../lib/remote/client';
import { forward } from '../../lib/remote/forward';
import { parseInput } from '../../lib/shapes/parse-input';
import type { Action, Flags } from '../define';
import { note, noteIfAny } from '../output/text';
import { placeOf, remoteOf } from '../with-tower';

const name = z.string().trim().min(1);
const runFlags = z.object({
  project: name,
  job: name.optional(),
  runId: name.optional(),
  read: z.array(name).default([]),
  write: z.array(name).default([]),
});

const PASSED_ON: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];

export const run: Action = async (flags, ...command) => {
  const { read, write, ...names } = parseInput(runFlags, flags);
  const remote = remoteOf(flags);
  const portfolio = await loadPortfolio(flags);
  noteIfAny(projectSlip(names.project, portfolio.rows));
  const wrapped = new WrappedRun(
    portfolio,
    { ...names, reads: read, writes: write, cwd: fromSystem('.') },
    Date.now(),
  );

  const job: { running?: Supervised; early?: NodeJS.Signals } = {};
  for (const signal of PASSED_ON) {
    process.on(signal, () => {
      if (!job.running) job.early = signal;
      // A terminal sends Ctrl-C to the command itself, and a second one often means "skip the clean-up".
      else if (signal !== 'SIGINT' || !process.stdin.isTTY) job.running.signal(signal);
    });
  }
  await wrapped.begin();
  job.running = supervise(command, wrapped.place.log, { ...process.env, BUSMATRIX_RUN_ID: wrapped.runId });
  if (job.early) job.running.signal(job.early);
  const ending = await job.running.ended;
  const end = Date.now();
  if (ending.kind === 'not-started')
    note(`busmatrix: cannot start ${command[0]}: ${ending.error.code ?? ending.error.message}`);

  let code = exitCodeOf(ending);
  try {
    const skipped = await wrapped.publish(await wrapped.finish(ending, end), end);
    for (const bus of skipped)
      noteIfAny(
        `the outputs were not added to the index of ${bus}; only files go into a JSON or JSON Lines index.`,
      );
  } catch (error) {
    note(`busmatrix: ${errorMessage(error)}`);
    code ||= 2;
  }
  await store(flags, wrapped.place.record, remote);
  return code;
};

/** Somebody's slip in the registry should not stop every job, so the last good one stands in. */
async function loadPortfolio(flags: Flags): Promise<Portfolio> {
  const dir = portfolioFolder(flags.dir ?? '.');
  try {
    return new Portfolio(dir, await readDeclarations(dir));
  } catch (error) {
    const tower = await openTower({ ...placeOf(flags), keepsLastGood: true });
    await tower.store.close();
    noteIfAny(`${errorMessage(error)} (going on with the last good registry)`);
    return tower.portfolio;
  }
}

/** The record is safe on disk and the next scan would read it, so a failure here is only worth a note. */
async function store(flags: Flags, record: string, remote: Remote | null): Promise<void> {
  try {
    const tower = await openTower({ ...placeOf(flags), patienceMs: 5000 });
    try {
      // A server that is scanning this folder right now will find the record itself.
      await (remote ? scan(tower) : scanIfFree(tower, { only: record }));
      const rejected = remote ? (await forward(tower, remote)).rejected : [];
      const refused = rejected.findLast(({ file }) => file.endsWith(shortPath(tower.dir, record)));
      if (refused) noteIfAny(`the server refused ${refused.file}:${refused.line}: ${refused.reason}`);
    } finally {
      await tower.store.close();
    }
  } catch (error) {
    noteIfAny(`the record is written, and waits for the next scan: ${errorMessage(error)}`);
  }
}
