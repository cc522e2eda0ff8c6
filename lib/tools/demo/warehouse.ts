import { DAY, HOUR, isoDate, MINUTE } from './clock';
import { facet, lineageEvent, uuidOf } from './lineage-events';
import type { Registration } from './projects';
import { seededRandom } from './random';
import { cronOf, turnsOf, type Timed } from './schedule';

// A project of several jobs that uses no bus. Its lineage comes from its OpenLineage events alone.

export const WAREHOUSE: Registration = {
  id: 'warehouse',
  title: 'Sales warehouse',
  owner: 'platform-team',
  group: 'Operations',
  reads: [],
  writes: [],
  job: 'nightly',
  dialect: 'openlineage',
};

const NIGHTLY: Timed = { timing: { everyHours: 24, minutesAgo: 7 * 60, takesMinutes: 25 } };
const RATES: Timed = { timing: { everyHours: 6, minutesAgo: 70, takesMinutes: 0.5 } };

const TABLES: Record<string, Record<string, string>> = {
  orders: { order_id: 'BIGINT', customer_id: 'BIGINT', amount: 'NUMERIC', currency: 'CHAR(3)' },
  customers: { customer_id: 'BIGINT', country: 'CHAR(2)', signed_up: 'DATE' },
  exchange_rates: { currency: 'CHAR(3)', day: 'DATE', rate: 'NUMERIC' },
  revenue: { day: 'DATE', country: 'CHAR(2)', amount_eur: 'NUMERIC' },
  churn_scores: { customer_id: 'BIGINT', score: 'REAL' },
};

/** A name is a table, or a key in the object store in which DAY stands for the date. */
interface Step {
  job: string;
  reads: string[];
  writes: string[];
  minutes: number;
}

const STEPS: Step[] = [
  { job: 'extract_orders', reads: [], writes: ['raw/orders/dt=DAY/part-0.parquet'], minutes: 4 },
  { job: 'extract_customers', reads: [], writes: ['raw/customers/DAY.csv'], minutes: 2 },
  { job: 'load_customers', reads: ['raw/customers/DAY.csv'], writes: ['customers'], minutes: 1.5 },
  { job: 'load_orders', reads: ['raw/orders/dt=DAY'], writes: ['orders'], minutes: 6 },
  { job: 'build_revenue', reads: ['orders', 'customers', 'exchange_rates'], writes: ['revenue'], minutes: 5 },
  { job: 'score_churn', reads: ['orders', 'customers'], writes: ['churn_scores'], minutes: 8 },
  { job: 'export_report', reads: ['revenue'], writes: ['reports/revenue-DAY.xlsx'], minutes: 1 },
];
const FETCH_RATES: Step = { job: 'fetch_rates', reads: [], writes: ['exchange_rates'], minutes: 0.5 };

/** Last night `load_orders` failed. The next job failed for lack of its table, and the rest never began. */
const LAST_NIGHT: Record<string, string> = {
  load_orders: 'Data test failed: 214 rows of orders have no currency',
  build_revenue: 'orders has no rows for the day',
};

export function warehouseJobs(now: number): object[] {
  return [
    { project: WAREHOUSE.id, job: WAREHOUSE.job, schedule: cronOf(NIGHTLY, now), grace: '30m' },
    { project: WAREHOUSE.id, job: FETCH_RATES.job, schedule: cronOf(RATES, now) },
  ];
}

export function warehouseEvents(now: number): object[] {
  // One run of the rates was missed two days ago, for the timeline to show.
  const rates = turnsOf(RATES, now).filter((time) => now - time < 2 * DAY || now - time > 2 * DAY + 6 * HOUR);
  return [
    ...turnsOf(NIGHTLY, now).flatMap((time) => nightEvents(time, now - time < DAY ? LAST_NIGHT : {})),
    ...rates.flatMap((time) => stepEvents(FETCH_RATES, time, time + 2000, {}).events),
  ];
}

function nightEvents(time: number, errors: Record<string, string>): object[] {
  const job = { namespace: WAREHOUSE.id, name: WAREHOUSE.job };
  const runId = uuidOf(`${job.name} ${time}`);
  const events = [lineageEvent('START', time + 1000, { runId, facets: {} }, job)];
  const parent = facet({ run: { runId }, job });
  const hasFailed = Object.keys(errors).length > 0;
  let end = time + 1000;
  for (const step of hasFailed
    ? STEPS.slice(0, STEPS.findLastIndex(({ job }) => job in errors) + 1)
    : STEPS) {
    const played = stepEvents(step, time, end + 5000, { parent }, errors[step.job]);
    events.push(...played.events);
    end = played.end;
  }
  const facets = hasFailed ? { errorMessage: errorFacet('A task failed') } : {};
  return [...events, lineageEvent(hasFailed ? 'FAIL' : 'COMPLETE', end + 2000, { runId, facets }, job)];
}

function stepEvents(
  step: Step,
  time: number,
  start: number,
  facets: object,
  error?: string,
): { events: object[]; end: number } {
  const random = seededRandom(`${step.job}:${Math.floor(time / HOUR)}`);
  const end = start + Math.round(step.minutes * MINUTE * random.between(0.8, 1.25) * (error ? 0.6 : 1));
  const job = { namespace: WAREHOUSE.id, name: step.job };
  const runId = uuidOf(`${step.job} ${time}`);
  const inputs = step.reads.map((name) => datasetOf(name, time));
  const assertions = [{ assertion: 'not_null', column: 'currency', success: error === undefined }];
  const outputs = step.writes.map((name) => ({
    ...datasetOf(name, time, name === 'orders' ? { dataQualityAssertions: facet({ assertions }) } : {}),
    outputFacets: error ? {} : { outputStatistics: facet({ rowCount: random.integer(8000, 12_000) }) },
  }));
  const last = { runId, facets: error ? { ...facets, errorMessage: errorFacet(error) } : facets };
  return {
    end,
    events: [
      lineageEvent('START', start, { runId, facets }, job, inputs),
      lineageEvent(error ? 'FAIL' : 'COMPLETE', end, last, job, inputs, outputs),
    ],
  };
}

function datasetOf(name: string, time: number, facets: object = {}): object {
  const columns = TABLES[name];
  if (!columns) return { namespace: 's3://sales-lake', name: name.replace('DAY', isoDate(time)) };
  const fields = Object.entries(columns).map(([column, type]) => ({ name: column, type }));
  return {
    namespace: 'postgres://dwh:5432',
    name: `sales.${name}`,
    facets: { schema: facet({ fields }), ...facets },
  };
}

function errorFacet(message: string): object {
  return facet({ message, programmingLanguage: 'python' });
}
