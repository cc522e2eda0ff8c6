import { minutesAgo, portfolio, record } from './portfolios';
import type { Files } from './server';

const DAY = 24 * 60;

/** Run ids are the job's name and the number of days ago. */
function nightly(job: string, startedAgo: number, reads: string[], writes: string[], last: object): object[] {
  return [3, 2, 1, 0].map((days) =>
    record('shop', `${job}-${days}`, days * DAY + startedAgo, {
      job,
      inputs: reads,
      outputs: writes,
      ...(days === 0 && last),
    }),
  );
}

/** In shop, extract → load → report. Last night load failed and report was skipped. In feeds, sync reads from extract, and stopped four hours ago. */
export function shop(): Files {
  const [raw, table] = ['s3://lake/raw.csv', 's3://lake/table'];
  const minute = new Date(minutesAgo(270)).getUTCMinutes();
  return portfolio(
    [
      ['shop', '', ''],
      ['feeds', '', ''],
    ],
    [
      ...nightly('extract', 600, [], [raw], {}),
      ...nightly('load', 540, [raw], [table], {
        status: 'error',
        outputs: [],
        errors: ['The table is locked'],
      }),
      ...nightly('report', 480, [table], [], { status: 'skipped' }),
      ...[390, 330, 270].map((ago) => record('feeds', `sync-${ago}`, ago, { job: 'sync', inputs: [raw] })),
      ...Array.from({ length: 100 }, (_, n) => record('feeds', `poll-${n}`, 200 - n, { job: 'poll <b>&?' })),
    ],
    `jobs:\n  - { project: feeds, job: sync, schedule: '${minute} * * * *', grace: 10m }\n`,
  );
}

/** A parent with two children, of which the second failed because its own child did. */
export function family(): Files {
  const events = (
    runId: string,
    name: string,
    parent: string | null,
    from: number,
    to: number,
    error?: string,
  ): object[] => {
    const facets = parent
      ? { parent: { run: { runId: parent }, job: { namespace: 'etl', name: parent } } }
      : {};
    const job = { namespace: 'etl', name };
    return [
      { eventType: 'START', eventTime: minutesAgo(from), run: { runId, facets }, job },
      {
        eventType: error ? 'FAIL' : 'COMPLETE',
        eventTime: minutesAgo(to),
        run: { runId, facets: { ...facets, ...(error && { errorMessage: { message: error } }) } },
        job,
      },
    ];
  };
  return portfolio(
    [['etl', '', '']],
    [
      ...events('dag', 'dag', null, 60, 40, 'A task failed'),
      ...events('fetch', 'dag.fetch', 'dag', 60, 50),
      ...events('submit', 'dag.submit', 'dag', 50, 41, 'Exited with 1'),
      ...events('spark', 'write_orders', 'submit', 48, 42, 'The disk is full'),
    ],
  );
}
