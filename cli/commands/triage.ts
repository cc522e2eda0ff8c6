import { addsToProjects, jobLabel, listOf, plural } from '../../lib/base/text/words';
import { parseInput } from '../../lib/model/shapes/parse-input';
import { timeQuery } from '../../lib/model/shapes/queries';
import type { Incident } from '../../lib/model/shapes/triage';
import { triage } from '../../lib/query/triage/triage';
import type { Action } from '../define';
import { shortTime } from '../output/status-style';
import { note, paint, print, printable, printJson } from '../output/text';
import { hasRuns, noteQuarantine, withReport } from '../with-report';

const LISTED_SYMPTOMS = 8;

export const triageIncidents: Action = async (flags) => {
  const time = parseInput(timeQuery, flags);
  const [result, isInformed] = await withReport(flags, async (tower) => {
    await noteQuarantine(tower);
    return [await triage(tower, time), await hasRuns(tower)] as const;
  });
  if (flags.json) return printJson(result);

  const { incidents, muted, unmonitored } = result;
  if (incidents.length > 0) print(incidents.map(describe).join('\n\n'));
  else print(isInformed ? 'No incidents.' : 'Without runs, it is not known whether anything has failed.');
  const asides = [
    muted.length > 0 && `${plural(muted.length, 'incident is', 'incidents are')} muted`,
    unmonitored.projects.length > 0 &&
      `${plural(unmonitored.projects.length, 'project has', 'projects have')} no schedule`,
    unmonitored.jobs.length > 0 && `${plural(unmonitored.jobs.length, 'job has', 'jobs have')} no schedule`,
    unmonitored.buses.length > 0 &&
      `${plural(unmonitored.buses.length, 'bus has', 'buses have')} no fresh_within that can be checked`,
  ].filter((aside) => aside !== false);
  if (asides.length > 0) note(`Not watched: ${listOf(asides)}.`);
};

function describe({
  kind,
  summary,
  since,
  run_id,
  owners,
  affected,
  affected_jobs,
  project_id,
  symptoms,
}: Incident): string {
  const jobs = affected_jobs.map((job) => jobLabel(job, project_id));
  const facts = [
    since && `since ${shortTime(since)} UTC`,
    run_id && `run ${run_id}`,
    owners.length > 0 && `owner ${listOf(owners)}`,
  ];
  const lines = [
    facts.filter(Boolean).join(', '),
    affected.length > 0 ? `blocks ${listOf(affected, 10)}` : '',
    addsToProjects(affected_jobs, affected) ? `then run again: ${listOf(jobs, 10)}` : '',
    ...symptoms.slice(0, LISTED_SYMPTOMS).map((symptom) => `- ${symptom.summary}`),
    symptoms.length > LISTED_SYMPTOMS ? `- and ${symptoms.length - LISTED_SYMPTOMS} more` : '',
  ];
  const head = `${paint(kind === 'violation' ? 'yellow' : 'red', kind.padEnd(9))}  ${printable(summary)}`;
  return [head, ...lines.filter(Boolean).map((line) => `${' '.repeat(11)}${printable(line)}`)].join('\n');
}
