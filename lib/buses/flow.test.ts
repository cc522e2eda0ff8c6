import { registry } from '@/test/support/evidence';
import { dice } from '@/test/support/generate';
import { openPortfolio } from '@/test/support/portfolio';
import { minute, record } from '@/test/support/records';
import { expect, test } from 'vitest';
import { getBottlenecks } from '../bottlenecks/get-bottlenecks';
import { percentile } from '../statistics';
import { listBuses } from './list-buses';

const HOURS = 400;
const READERS = ['both', 'often', 'seldom'];
const ITEMS = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];

interface Run {
  project: string;
  start: number;
  end: number;
  isOk: boolean;
  reads: string[];
  writes: string[];
}

/** The definitions, applied to the whole history with no thought for cost. Times are in hours. */
function naive(all: Run[], reader: string, from: number, at: number) {
  const runs = all.filter(({ isOk, end }) => isOk && end <= at);
  const versions = runs.flatMap((run) => [...new Set(run.writes)].map((item) => ({ item, run })));
  const takes = runs
    .filter(({ project }) => project === reader)
    .flatMap(({ reads, start }) =>
      reads.flatMap((item) => {
        const before = versions.filter((one) => one.item === item && one.run.end <= start);
        return before
          .sort((a, b) => b.run.end - a.run.end)
          .slice(0, 1)
          .map((version) => ({ version, start }));
      }),
    );
  const waits = versions.flatMap((version) => {
    const first = Math.min(...takes.filter((take) => take.version === version).map(({ start }) => start));
    return first >= from && first < Infinity ? [(first - version.run.end) * 3600] : [];
  });
  const newest = Math.max(...takes.map(({ version }) => version.run.end));
  const unread = versions.filter(({ run }) => run.project !== reader && run.end > newest);
  return {
    backlog: takes.length > 0 ? new Set(unread.map(({ item }) => item)).size : null,
    read: waits.length,
    wait_p50_s: percentile(waits, 50),
    wait_p95_s: percentile(waits, 95),
  };
}

test.each(Array.from({ length: 12 }, (_, seed) => seed))(
  'a part of the history gives the figures of the whole, seed %i',
  async (seed) => {
    const { pick, some, chance, integer } = dice(`flow ${seed}`);
    const runs = some(60, 160, (): Run => {
      const project = pick(['writer', 'writer', 'both', 'often', 'often', chance(0.3) ? 'seldom' : 'writer']);
      const start = integer(1, HOURS);
      const items = (uses: boolean) => (uses ? some(0, 2, () => pick(ITEMS)) : []);
      const [reads, writes] = [items(project !== 'writer'), items(['writer', 'both'].includes(project))];
      return { project, start, end: start + pick([1, 1, 2, 30]), isOk: chance(0.9), reads, writes };
    });
    // Only the first run need say which id goes with which path.
    runs.unshift({ project: 'writer', start: -2, end: -1, isOk: true, reads: [], writes: ITEMS });
    const pointer = (id: string, isWhole: boolean) => ({
      bus: 'event_bus',
      ...(isWhole || seed % 2
        ? { item_id: id, path: `bus/${id}` }
        : pick([{ item_id: id }, { path: `bus/${id}` }])),
    });
    const { tower, send } = await openPortfolio(
      registry(Object.fromEntries(READERS.map((id) => [id, { reads_buses: 'event_bus' }]))),
    );
    await send(
      ...runs.map(({ project, start, end, isOk, reads, writes }, at) =>
        record(project, `r${at}`, start * 60, {
          ts_end: minute(end * 60),
          status: isOk ? 'success' : 'failed',
          inputs: reads.map((id) => pointer(id, false)),
          outputs: writes.map((id) => pointer(id, at === 0)),
        }),
      ),
    );

    for (const at of some(4, 4, () => integer(100, HOURS + 40))) {
      const from = at - pick([1, 24, 168]);
      const options = { at: minute(at * 60), since: minute(from * 60) };
      const isOurs = ({ bus }: { bus: string }) => bus === 'event_bus';
      const measured = (await getBottlenecks(tower, options)).buses.find(isOurs)!.readers;
      const listed = (await listBuses(tower, options)).buses.find(isOurs)!.readers;
      for (const reader of READERS) {
        const expected = naive(runs, reader, from, at);
        expect(measured.find(({ project_id }) => project_id === reader)).toMatchObject(expected);
        expect(listed.find(({ project_id }) => project_id === reader)?.backlog).toBe(expected.backlog);
      }
    }
  },
);
