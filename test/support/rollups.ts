import type { Store } from '@/db/store';
import { sql } from 'drizzle-orm';
import { expect } from 'vitest';

const DONE = `status in ('success', 'empty_success', 'partial_success')`;
const FAILED = `status in ('error', 'aborted')`;
const TIMED = `${DONE} and ts_start is not null and ts_end is not null`;
const sumOf = (value, when) => `sum(case when ${when} then ${value} else 0 end)`;

/** Each rollup's columns, and the same figures from the rows that it stands for. */
const RECOMPUTED = {
  'select bus, hour, status, verdicts, runs, reads from hour_tallies where bus = 0': `
    select 0, ts / 3600000 * 3600000, status, verdicts, count(*), 0 from runs where status <> 'running' group by 2, 3, 4`,
  'select bus, hour, status, runs, reads, writes from hour_tallies where bus <> 0': `
    select bus, ts / 3600000 * 3600000, status, count(*), sum(reads), sum(writes) from run_buses
    where status <> 'running' group by 1, 2, 3`,
  'select day, project, runs, failed, timed, duration, written, costed, cost from day_tallies': `
    select ts / 86400000 * 86400000, project, count(*), ${sumOf(1, FAILED)}, ${sumOf(1, TIMED)},
      ${sumOf('ts_end - ts_start', `${TIMED} and ts_end > ts_start`)}, ${sumOf('written', DONE)}, count(cost), coalesce(sum(cost), 0)
    from runs where ${DONE} or ${FAILED} group by 1, 2`,
  'select project, bus, role, runs, last from edge_tallies': `
    select project, bus, 0, count(*), max(ts) from run_buses where reads > 0 group by 1, 2 union all
    select project, bus, 1, count(*), max(ts) from run_buses where writes > 0 group by 1, 2`,
  'select job, role, dataset, bus, runs, last from lineage_tallies': `
    select r.job, u.role, u.dataset, u.bus, count(*), max(r.ts) from runs r join (
      select role, dataset, bus from (select 0 as role union select 1) roles,
        (select id as dataset from datasets union select 0) d, (select id as bus from buses union select 0) b) u
    on ' ' || r.datasets || ' ' like '% ' || case u.role when 0 then 'r' else 'w' end || u.dataset || '.' || u.bus || ' %'
    group by 1, 2, 3, 4`,
  'select finding, job, runs, last from finding_tallies': `
    select finding, job, count(*), max(ts) from violations group by 1, 2`,
};

export async function expectTrueRollups({ read }: Store) {
  for (const [held, plain] of Object.entries(RECOMPUTED)) {
    const without = (a, b) => read.rows(sql.raw(`select * from (${a}) a except select * from (${b}) b`));
    expect([await without(held, plain), await without(plain, held)], held).toEqual([[], []]);
  }
}
