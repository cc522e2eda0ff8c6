import { dice, type Dice } from '@/test/support/generate';
import { openPortfolio } from '@/test/support/portfolio';
import { minute } from '@/test/support/records';
import { expect, test } from 'vitest';
import { getProvenance } from './get-provenance';
import { LIMITS } from './limits';

/** `rel` is a file of its own in each project. `dir` holds two files, and `dir2` only begins like it. */
const NAMES = ['/a', '/b', '/c', '/d', '/dir', '/dir/x', '/dir/y', '/dir2', 'rel', 'id'];

function generateRuns({ some, pick, integer, shuffle }: Dice) {
  const ends = shuffle(Array.from({ length: 40 }, (_, at) => 10 + at));
  return some(6, 20, () => {
    const [project, end] = [pick(['p', 'q']), ends.pop()];
    const names = (most: number) =>
      [...new Set(some(0, most, () => pick(NAMES)))].map((name) =>
        name === 'rel' ? `rel ${project}` : name,
      );
    return {
      id: `r${end}`,
      project,
      job: `${project}${integer(1, 3)}`,
      start: end - pick([0, 1, 1, 3, 10]),
      end,
      status: pick(['success', 'success', 'success', 'success', 'error', 'skipped']),
      reads: names(3),
      writes: names(2),
    };
  });
}
type Run = ReturnType<typeof generateRuns>[number];

function toRecord({ id, project, job, start, end, status, reads, writes }: Run) {
  const pointer = (name: string) =>
    name === 'id' ? { bus: 'event_bus', item_id: name } : name.split(' ')[0];
  const times = { ts_start: minute(start), ts_end: minute(end) };
  return {
    run_id: id,
    project_id: project,
    job,
    status,
    ...times,
    inputs: reads.map(pointer),
    outputs: writes.map(pointer),
  };
}

function closure<T>(starts: T[], next: (value: T) => T[]) {
  const seen = new Set(starts);
  for (const value of seen) for (const other of next(value)) seen.add(other);
  return [...seen];
}

/** The manual's definitions, by brute force. */
function recompute(runs: Run[]) {
  const items = [...new Set(runs.flatMap(({ reads, writes }) => [...reads, ...writes]))];
  const versions = (item: string) => {
    const writers = runs.filter(({ writes }) => writes.includes(item)).sort((a, b) => a.end - b.end);
    const good = writers.filter(({ status }) => status === 'success');
    return good.length > 0 ? good : writers.filter(({ status }) => status !== 'skipped');
  };
  const seenBy = (reader: Run, item: string) => {
    const others = versions(item).filter((run) => run !== reader);
    return (
      others.findLast(({ end }) => end <= reader.start) ??
      others.find(({ start }) => start < reader.end || start <= reader.start)
    );
  };
  const around = (item: string) =>
    items.filter((other) => other.startsWith(`${item}/`) || item.startsWith(`${other}/`));
  const inputs = (reader: Run) =>
    reader.reads.flatMap((read) => {
      const others = around(read)
        .map((item) => ({ item, run: seenBy(reader, item) }))
        .filter(({ run }) => run);
      return versions(read).length === 0 && others.length > 0
        ? others
        : [{ item: read, run: seenBy(reader, read) }, ...others];
    });
  /** With the failed writes that it may have seen. */
  const possibleInputs = (reader: Run) => [
    ...inputs(reader),
    ...reader.reads
      .flatMap((read) => [read, ...around(read)])
      .flatMap((item) =>
        runs
          .filter(
            (run) => run.status === 'error' && run.writes.includes(item) && !versions(item).includes(run),
          )
          .filter((run) => run !== reader && run.start <= reader.start)
          .filter(
            (run) => !later({ item, run }).some((other) => other !== reader && other.end <= reader.start),
          )
          .map((run) => ({ item, run })),
      ),
  ];
  const outputs = (run: Run) =>
    run.writes
      .map((item) => ({ item, run }))
      .filter(
        ({ item }) =>
          versions(item).includes(run) ||
          (run.status === 'error' &&
            (later({ item, run }).length === 0 ||
              runs.flatMap(possibleInputs).some((input) => input.item === item && input.run === run))),
      );
  const ancestors = (run: Run) =>
    closure([run], (reader) => inputs(reader).flatMap((input) => input.run ?? []));
  const later = ({ item, run }) => versions(item).filter(({ end }) => end > (run?.end ?? 0));

  /** `reread` holds the inputs that later updates in place have read again, each with its job. */
  const isStale = (reader: Run, reread: string[] = [], visited = new Set<string>()): boolean => {
    const state = [reader.id, ...new Set(reread.toSorted())].join();
    if (visited.has(state)) return false;
    visited.add(state);
    const own = inputs(reader).map(({ item }) => `${reader.job} ${item}`);
    return inputs(reader).some((input) => {
      const isUpdate = reader.writes.includes(input.item);
      const counts = !reread.includes(`${reader.job} ${input.item}`);
      const newer = later(input).filter(
        (run) =>
          (!isUpdate || (run.job !== reader.job && !run.reads.includes(input.item))) &&
          !ancestors(run).includes(reader),
      );
      if (counts && newer.length > 0) return true;
      if (!input.run) return false;
      return isUpdate
        ? isStale(input.run, [...reread, ...own], visited)
        : counts && isStale(input.run, [], visited);
    });
  };
  const describe = (version) =>
    `${version.item} ${version.run?.id} ${later(version).length > 0} ${Boolean(version.run) && isStale(version.run)}`;

  const answer = (item: string, only?: Run) => {
    const run = only ?? versions(item).at(-1);
    const parts = around(item)
      .map((other) => ({ item: other, run: versions(other).at(-1) }))
      .filter((part) => part.run);
    const first = run ? inputs(run) : parts;
    const behind = closure(
      first.flatMap((input) => input.run ?? []),
      (reader) => inputs(reader).flatMap((input) => input.run ?? []),
    );
    const direct = runs.filter((reader) =>
      run
        ? inputs(reader).some((input) => input.item === item && (!only || input.run === only))
        : reader.reads.some((read) => read === item || around(item).includes(read)),
    );
    const reached = closure(direct, (writer) =>
      runs.filter((reader) => possibleInputs(reader).some((input) => input.run === writer)),
    );
    const rank = ({ item, run }) => Number(versions(item).includes(run));
    const made = reached.flatMap(outputs).sort((a, b) => rank(a) - rank(b) || a.run.end - b.run.end);
    const isNeeded = (reader: Run) =>
      outputs(reader).some((output) => later(output).length === 0) ||
      (reader.writes.length === 0 && reader.status === 'success');
    const listed = (all) => [...new Set(all.filter((one) => one.item !== item).map(describe))].sort();
    return {
      lists: {
        item: run
          ? describe({ item, run })
          : `${item} undefined false ${parts.some((part) => isStale(part.run))}`,
        upstream: listed([...first, ...behind.flatMap(inputs)]),
        downstream: listed([...new Map(made.map((version) => [version.item, version])).values()]),
        jobs: [...new Set(reached.filter(isNeeded).map(({ job }) => job))].sort(),
      },
      madeFrom: (other: string) =>
        other === item
          ? []
          : made
              .filter((version) => version.item === other)
              .flatMap(({ run }) =>
                possibleInputs(run)
                  .filter((input) => reached.includes(input.run))
                  .map((input) => input.item),
              ),
    };
  };
  return { items, versions, answer };
}

const itemOf = ({ name, project_id }) => (project_id ? `${name} ${project_id}` : name);
const describeEntry = (entry) =>
  `${itemOf(entry)} ${entry.run?.run_id} ${entry.superseded} ${entry.out_of_date}`;

test.each(Array.from({ length: 15 }, (_, seed) => seed))(
  'provenance equals a plain recomputation, seed %i',
  async (seed) => {
    const random = dice(`provenance ${seed}`);
    const runs = generateRuns(random);
    const { send, tower } = await openPortfolio();
    await send(...runs.map(toRecord));
    const { items, versions, answer } = recompute(runs);

    for (const item of items) {
      const only = versions(item).length > 0 ? random.maybe(random.pick(versions(item)), 0.3) : undefined;
      const [name, project_id] = item.split(' ');
      const query = { name, project_id, run: only?.id };
      const found = await getProvenance(tower, query);
      const { lists, madeFrom } = answer(item, only);
      expect(
        {
          item: describeEntry(found.item),
          upstream: found.upstream.map(describeEntry).sort(),
          downstream: found.downstream.map(describeEntry).sort(),
          jobs: found.jobs.map(({ job }) => job).sort(),
        },
        JSON.stringify(query),
      ).toEqual(lists);
      expect(found.is_complete).toBe(true);

      // An item follows what it is made from, unless each is made from the other.
      const order = found.downstream.map(itemOf);
      for (const [at, made] of order.entries())
        for (const source of madeFrom(made).filter((other) => order.indexOf(other) > at))
          expect(closure([source], madeFrom)).toContain(made);

      // A tight limit may shorten an answer, but never without saying so.
      const tight = { ...LIMITS, [random.pick(Object.keys(LIMITS))]: random.integer(1, 6) };
      const cut = await getProvenance(tower, query, tight);
      if (cut.is_complete) expect(cut, JSON.stringify({ query, tight })).toEqual(found);
    }
  },
);
