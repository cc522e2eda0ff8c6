import { fromSystem } from '../../lib/base/files/paths';
import { plural } from '../../lib/base/text/words';
import { parseInput } from '../../lib/model/shapes/parse-input';
import type { ItemVersion } from '../../lib/model/shapes/provenance';
import { provenanceQuery } from '../../lib/model/shapes/queries';
import { getProvenance } from '../../lib/query/provenance/get-provenance';
import type { Action } from '../define';
import { shortTime, STATUS_STYLES } from '../output/status-style';
import { printTable } from '../output/table';
import { noteIfAny, paint, print, printable, printJson } from '../output/text';
import { noteQuarantine, withReport } from '../with-report';

export const provenance: Action = async (flags, name) => {
  const query = parseInput(provenanceQuery, { ...flags, name, project_id: flags.project });
  const result = await withReport(flags, async (tower) => {
    await noteQuarantine(tower);
    return getProvenance(tower, { ...query, folder: fromSystem('.') });
  });
  if (flags.json) return printJson(result);

  const { item, upstream, downstream, jobs, is_complete, notes } = result;
  const count = ({ length }: unknown[], thing: string): string =>
    length === 0 ? 'none found' : `${is_complete ? '' : 'at least '}${plural(length, thing)}`;
  printItem(item);
  print(`\n${paint('bold', `Upstream, nearest first: ${count(upstream, 'version')}`)}`);
  printVersions(upstream);
  print(`\n${paint('bold', `Downstream, in the order to redo: ${count(downstream, 'item')}`)}`);
  printVersions(downstream);
  if (jobs.length > 0)
    print(`\n${paint('bold', 'If it was bad, put it right and then run these again, in this order:')}`);
  for (const job of jobs) print(`  ${printable(jobName(job))}`);
  for (const text of notes) noteIfAny(text);
};

function jobName({ project_id, job }: { project_id: string; job: string }): string {
  return job === project_id ? job : `${project_id}/${job}`;
}

function printItem(item: ItemVersion): void {
  const { name, bus, run, written_at } = item;
  print(paint('bold', printable(name)) + (bus === null ? '' : printable(` on ${bus}`)));
  const when = written_at === null ? '' : ` at ${shortTime(written_at)} UTC`;
  print(
    run
      ? printable(`Written${when} by ${jobName(run)}, run ${run.run_id} (${run.status}).`)
      : 'No recorded run wrote this version.',
  );
  const state = stateOf(item);
  if (state !== null) print(paint(item.fails_checksum ? 'red' : 'yellow', printable(state)));
}

function stateOf({ fails_checksum, superseded, reason }: ItemVersion): string | null {
  const parts = [
    fails_checksum && 'Fails its checksum.',
    superseded && 'Overwritten since.',
    reason !== null && `Out of date. ${reason}`,
  ];
  return parts.filter(Boolean).join(' ') || null;
}

function printVersions(versions: readonly ItemVersion[]): void {
  printTable(versions, [
    { title: 'Name', cell: ({ name }) => name, most: Infinity },
    { title: 'Bus', cell: ({ bus }) => bus },
    { title: 'Job', cell: ({ run }) => (run ? jobName(run) : 'no run'), most: 60 },
    { title: 'Run id', cell: ({ run }) => run?.run_id ?? null },
    {
      title: 'Status',
      cell: ({ run }) => (run === null || run.status === 'success' ? null : run.status),
      style: ({ run }) => STATUS_STYLES[run?.status ?? 'unknown'],
    },
    { title: 'Written (UTC)', cell: ({ written_at }) => shortTime(written_at) },
    {
      title: 'State',
      cell: stateOf,
      style: ({ fails_checksum }) => (fails_checksum ? 'red' : 'yellow'),
      most: 400,
    },
  ]);
}
