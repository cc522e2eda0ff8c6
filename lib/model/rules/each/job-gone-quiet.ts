import { Scalar, stringify } from 'yaml';
import { HOUR } from '../../../base/time/format';
import { formatWallClock } from '../../../base/time/zones';
import { jobInWords } from '../../graph/job-graph';
import type { QuietJob } from '../facts';
import type { Rule } from '../rule';

/** How long after the job fell due it is still reported. */
export const QUIET_DAYS = 90;

export const jobGoneQuiet: Rule = {
  id: 'job-gone-quiet',
  title: 'Job gone quiet',
  invariant: null,
  severity: 'warning',
  fixIn: 'registry',
  fix: () =>
    'Find out why the job has stopped. Once its schedule is under jobs in busmatrix.yaml, a missed run is an incident.',
  judgePortfolio: ({ quietJobs }) =>
    quietJobs.map((quiet) => {
      const { project, job, lastStart, clockwork } = quiet;
      const { schedule, words, grace, met, due } = clockwork;
      const purpose =
        grace === null
          ? 'To watch it'
          : `No cron line fits those runs. To be told of a silence of over ${grace / HOUR} h`;
      const who = jobInWords({ project_id: project, job });
      const last = `${formatWallClock(lastStart, schedule.timezone)} ${schedule.timezone}`;
      return {
        project,
        bus: null,
        message: `${who} ran ${met.toLocaleString('en-US')} times like clockwork (${words}), and has not run since ${last}. ${purpose}, add under jobs: - ${entryFor(quiet)}`,
        age: due,
        file: null,
        line: null,
      };
    }),
};

function entryFor({ project, job, zone, clockwork }: QuietJob): string {
  const { expressions, timezone } = clockwork.schedule;
  const quoted = expressions.map((text) => Object.assign(new Scalar(text), { type: Scalar.QUOTE_SINGLE }));
  const entry = {
    project,
    job,
    schedule: quoted.length === 1 ? quoted[0] : quoted,
    ...(clockwork.grace !== null && { grace: `${clockwork.grace / HOUR}h` }),
    ...(timezone !== zone && { timezone }),
  };
  return stringify(entry, { collectionStyle: 'flow', lineWidth: 0 }).trim();
}
