import { Cron } from 'croner';
import { splitList } from '../../base/text/words';
import { SECOND } from '../../base/time/format';
import type { JobConfig } from './config/jobs';
import type { Project } from './project';

const MAX_CACHED = 16;

/**
 * A cron expression in a time zone. As with Debian's cron, a time that the clocks skip falls due right after the
 * change, and one that they repeat falls due once.
 */
export class Schedule {
  /** A cache of due times, each with a later time up to which no other falls due. */
  private readonly quiet = new Map<number, number>();

  private constructor(
    readonly expressions: string[],
    readonly timezone: string,
    private readonly crons: Cron[],
  ) {}

  get words(): string {
    return this.expressions.join('; ');
  }

  /** Null when one of the expressions is unreadable, or never falls due. */
  static parse(written: string | readonly string[], timezone: string): Schedule | null {
    const expressions = [written].flat().flatMap((text) => splitList(text.replaceAll(';', '|')));
    const crons = expressions.flatMap((expression) => readCron(expression, timezone) ?? []);
    return crons.length > 0 && crons.length === expressions.length
      ? new Schedule(expressions, timezone, crons)
      : null;
  }

  /** The latest due time that is not after `time`. */
  latest(time: number): number | null {
    // A search takes milliseconds, and the projects that share a schedule ask nearly the same.
    for (const [due, until] of this.quiet) if (due <= time && time <= until) return due;
    const found = this.crons.flatMap((cron) => search(cron, time) ?? []);
    const due = found.length > 0 ? Math.max(...found) : null;
    if (this.quiet.size >= MAX_CACHED) this.quiet.clear();
    if (due !== null) this.quiet.set(due, time);
    return due;
  }

  next(time: number): number | null {
    const found = this.crons.flatMap((cron) => cron.nextRun(new Date(time))?.getTime() ?? []);
    return found.length > 0 ? Math.min(...found) : null;
  }
}

function readCron(expression: string, timezone: string): Cron | null {
  // The library takes text with a colon for a single date.
  if (expression.includes(':')) return null;
  try {
    const { pattern, ...dialect } = readDialect(expression);
    // `sloppyRanges` admits `0/15`, as Kubernetes and Airflow do.
    const cron = new Cron(pattern, { ...dialect, timezone, sloppyRanges: true });
    return cron.nextRun(new Date(0)) ? cron : null;
  } catch {
    return null;
  }
}

function search(cron: Cron, time: number): number | null {
  const from = new Date(Math.floor(time / SECOND) * SECOND + SECOND);
  const found = cron.previousRuns(1, from)[0]?.getTime();
  if (found === undefined || found <= time) return found ?? null;
  // Inside a change of the clocks, the library's "previous" may lie ahead.
  return (
    cron
      .previousRuns(130, from)
      .map(Number)
      .find((due) => due <= time) ?? null
  );
}

interface CronDialect {
  pattern: string;
  /** A day must match both day fields, and not just one. */
  domAndDow: boolean;
  /** Sunday is 1, and not 0 or 7. */
  alternativeWeekdays: boolean;
}

/** Six fields either begin with seconds or, as on AWS, end with a year. The place of the `?` in a day field tells which. */
function readDialect(expression: string): CronDialect {
  const wrapped = /^cron\s*\((.*)\)$/is.exec(expression.trim())?.[1];
  const given = (wrapped ?? expression).trim().split(/\s+/);
  const isAws =
    given.length === 6 &&
    (wrapped !== undefined || given[2] === '?' || given[4] === '?' || /^\d{4}/.test(given[5] ?? ''));
  const fields = isAws || given.length === 5 ? ['0', ...given] : given;
  const days = [fields[3], fields[5]];
  // Quartz, which has both seconds and a year, numbers the days as AWS does.
  const alternativeWeekdays = isAws || (given.length === 7 && days.includes('?'));
  if (alternativeWeekdays && fields[5]?.toUpperCase() === 'L') fields[5] = 'SAT';
  // As in crontab(5), only the first character counts, so `*/2` does not make the two fields alternatives.
  return {
    pattern: fields.join(' '),
    domAndDow: days.some((day) => /^[*?]/.test(day ?? '')),
    alternativeWeekdays,
  };
}

// Many projects share a few expressions, and parsing one is slow.
const parsed = new Map<string, Schedule | null>();

interface Scheduled {
  schedule?: string | readonly string[] | null;
  timezone?: string | null;
}

export function scheduleOf({ schedule, timezone }: Scheduled, defaultZone: string): Schedule | null {
  if (!schedule) return null;
  const key = [timezone ?? defaultZone, schedule].flat().join('\n');
  if (!parsed.has(key)) parsed.set(key, Schedule.parse(schedule, timezone ?? defaultZone));
  return parsed.get(key) ?? null;
}

/** A job's own schedule, in its own time zone, else its project's, else the portfolio's. */
export function jobSchedule(
  { projects, config }: { projects: ReadonlyMap<string, Project>; config: { timezone: string } },
  job: JobConfig | undefined,
): Schedule | null {
  return job ? scheduleOf(job, projects.get(job.project)?.timezone ?? config.timezone) : null;
}
