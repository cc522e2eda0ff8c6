import { openPortfolio } from '@/test/support/portfolio';
import { minute, record } from '@/test/support/records';
import { expectTrueRollups } from '@/test/support/rollups';
import { stoppedWork } from '@/test/support/stopped';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { getLineage } from '../jobs/get-lineage';
import { getImpact } from '../topology/impact';

const JOBS = Array.from({ length: 9 }, (_, at) => `j${at}`);
/** DAY stands for a date, and the first is a folder that holds the next two. */
const DATASETS = ['f', 'f/a', 'f/DAY.csv', 'b', 'c/DAY', 'd', 'e', 'g', 'h', 'i'].map(
  (name) => `s3://lake/${name}`,
);
const some = fc.uniqueArray(fc.constantFrom(...DATASETS), { maxLength: 2 });
const worlds = fc.record({
  jobs: fc.tuple(
    ...JOBS.map((job, at) =>
      fc.record({
        job: fc.constant(job),
        // One project for each job, or another writer of its project could stand in for a failed one.
        project: fc.constant(`p${at}`),
        reads: some,
        writes: some,
        tonight: fc.constantFrom('failed', 'failed', 'skipped', 'success', 'none'),
      }),
    ),
  ),
  order: fc.shuffledSubarray(JOBS, { minLength: JOBS.length }),
});

const overlap = (a: string, b: string) => a === b || a.startsWith(`${b}/`) || b.startsWith(`${a}/`);
const feeds = (from, to) => from.writes.some((written) => to.reads.some((read) => overlap(written, read)));

/** The jobs that a path leads to from `start`, through jobs that `passes` admits. */
function reached(jobs, start, passes = (_job) => true) {
  const found = new Set<(typeof jobs)[number]>();
  const visit = (from) => {
    for (const to of jobs.filter((job) => job !== start && !found.has(job) && feeds(from, job))) {
      found.add(to);
      if (passes(to)) visit(to);
    }
  };
  visit(start);
  return [...found];
}

const names = (jobs) => jobs.map(({ job }) => job).sort();

test.each(fc.sample(worlds, { seed: 15, numRuns: 25 }).map((world, at) => [at, world] as const))(
  'edges, impact and causes equal a plain recomputation (graph %i)',
  async (_, { jobs, order }) => {
    const { tower, send } = await openPortfolio();
    const start = ({ job }) => 100 + 2 * order.indexOf(job);
    const run = ({ job, project, reads, writes }, day: number, at: number, status = 'success') => {
      const dated = (list) =>
        status === 'success' ? list.map((name) => name.replace('DAY', `2026-03-0${day}`)) : [];
      return record(project, `${day}`, at, { job, status, inputs: dated(reads), outputs: dated(writes) });
    };
    await send(
      ...jobs.filter(({ tonight }) => tonight !== 'none').map((job) => run(job, 2, start(job), job.tonight)),
    );
    await send(...jobs.map((job) => run(job, 1, 0)));

    const edges = jobs.flatMap(({ job, reads, writes, tonight }) =>
      Object.entries({ read: reads, write: writes }).flatMap(([direction, list]) =>
        list.map(
          (name) => `${job} ${direction} ${name.replace('DAY', '{date}')} ${tonight === 'success' ? 2 : 1}`,
        ),
      ),
    );
    for (const at of [undefined, minute(500)]) {
      const found = (await getLineage(tower, { at })).edges;
      expect(
        found.map((one) => `${one.job} ${one.direction} ${one.dataset} ${one.run_count}`).sort(),
      ).toEqual(edges.sort());
    }
    await expectTrueRollups(tower.store);

    const expectRunOrder = (listed, cause) => {
      const rest = jobs.filter((job) => job !== cause);
      const inOrder = listed.map((one) => jobs.find(({ job }) => job === one.job));
      inOrder.forEach((earlier, at) => {
        for (const later of inOrder.slice(at + 1))
          if (reached(rest, later).includes(earlier))
            expect(names(reached(rest, earlier))).toContain(later.job);
      });
    };
    for (const job of jobs) {
      const impact = (await getImpact(tower, job.project, { job: job.job })).jobs;
      expect(names(impact.downstream)).toEqual(names(reached(jobs, job)));
      expect(names(impact.upstream)).toEqual(
        names(jobs.filter((other) => reached(jobs, other).includes(job))),
      );
      expectRunOrder(impact.downstream, job);
    }

    const causes = new Map();
    const troubled = jobs
      .filter(({ tonight }) => tonight === 'failed' || tonight === 'skipped')
      .sort((a, b) => start(a) - start(b));
    for (const job of troubled) {
      const blocker = troubled.find(
        (earlier) =>
          earlier.tonight === 'failed' &&
          start(earlier) < start(job) &&
          reached(
            jobs,
            earlier,
            (between) => between.tonight !== 'success' || start(between) < start(earlier),
          ).includes(job),
      );
      if (blocker || job.tonight === 'failed') causes.set(job, blocker ? causes.get(blocker) : job);
    }
    const incidents = await stoppedWork(tower);
    expect(names(incidents)).toEqual(names([...new Set(causes.values())]));
    for (const incident of incidents) {
      const cause = jobs.find(({ job }) => job === incident.job);
      expect(names(incident.symptoms)).toEqual(
        names(troubled.filter((job) => job !== cause && causes.get(job) === cause)),
      );
      expect(names(incident.affected_jobs)).toEqual(names(reached(jobs, cause)));
      expectRunOrder(incident.affected_jobs, cause);
    }
  },
);

test('the sampled graphs include cycles', () => {
  const hasCycle = ({ jobs }) => jobs.some((job) => reached(jobs, job).some((other) => feeds(other, job)));
  expect(fc.sample(worlds, { seed: 15, numRuns: 25 }).filter(hasCycle).length).toBeGreaterThan(5);
});
