import { listOf } from '../../lib/base/text/words';
import { formatDuration, SECOND } from '../../lib/base/time/format';
import { parseInput } from '../../lib/model/shapes/parse-input';
import { timeQuery } from '../../lib/model/shapes/queries';
import { getBottlenecks } from '../../lib/query/bottlenecks/get-bottlenecks';
import type { Action } from '../define';
import { shortTime } from '../output/status-style';
import { printTable } from '../output/table';
import { note, print, printable, printJson } from '../output/text';
import { withReport } from '../with-report';

const span = (seconds: number | null | undefined): string | null =>
  seconds == null ? null : formatDuration(seconds * SECOND);

export const bottlenecks: Action = async (flags) => {
  const result = await withReport(flags, (tower) => getBottlenecks(tower, parseInput(timeQuery, flags)));
  if (flags.json) return printJson(result);

  print(printable(result.advice));
  const used = result.buses.filter(({ readers, writers }) => readers.length + writers.length > 0);
  const rows = used.flatMap((bus) =>
    (bus.readers.length > 0 ? bus.readers : [null]).map((reader) => ({ bus, reader })),
  );
  if (rows.length === 0) return note('No bus is in use. `busmatrix lineage` shows how the jobs are linked.');
  print();
  printTable(rows, [
    { title: 'Bus', cell: ({ bus }) => bus.bus },
    { title: 'In', cell: ({ bus }) => bus.written },
    { title: 'Reader', cell: ({ reader }) => reader?.project_id ?? null },
    { title: 'Out', cell: ({ reader }) => reader?.read ?? null },
    { title: 'Backlog', cell: ({ reader }) => reader?.backlog ?? null },
    { title: 'Growth', cell: ({ reader }) => reader?.growth ?? null },
    { title: 'Wait p50', cell: ({ reader }) => span(reader?.wait_p50_s) },
    { title: 'Wait p95', cell: ({ reader }) => span(reader?.wait_p95_s) },
    { title: 'Oldest unread (UTC)', cell: ({ reader }) => shortTime(reader?.oldest_unread ?? null) },
    { title: 'State', cell: ({ reader }) => (reader?.congested ? 'congested' : null), style: () => 'red' },
  ]);

  const steps = result.critical_path_steps.map(({ projects }) =>
    projects.length > 1 ? `(${projects.join(', ')})` : projects.join(),
  );
  const single = used
    .filter(({ single_writer }) => single_writer)
    .map(({ bus, writers }) => `${bus} (${writers.join()})`);
  if (steps.length > 0)
    print(`\n${printable(`Critical path, ${span(result.critical_path_s)}: ${steps.join(' -> ')}`)}`);
  if (single.length > 0) print(printable(`One writer alone feeds ${listOf(single, 10)}.`));
};
