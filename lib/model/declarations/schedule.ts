import { maxOf, minOf, unique } from '../../base/core/collections';
import { capitalise, splitList } from '../../base/text/words';
import { UnreadableExpression, type Recurrence } from './calendar/calendar';
import { readCron } from './calendar/cron';
import { readTimer } from './calendar/timer';
import { calendarWords } from './calendar/words';
import type { JobConfig } from './config/jobs';
import type { Project } from './project';

const MAX_CACHED = 16;

type Written = string | readonly string[];

/** One or more expressions, each in cron or in systemd's OnCalendar. It falls due whenever one of them does. */
export class Schedule {
  /** The zone that the expressions are read in. One that has another says so in `words`. */
  readonly timezone: string;
  /** Such as "At 02:00, Monday to Friday". */
  readonly words: string;
  /** A cache of due times, each with a later time up to which no other falls due. */
  private readonly quiet = new Map<number, number>();

  private constructor(
    readonly expressions: string[],
    private readonly recurrences: Recurrence[],
    defaultZone: string,
  ) {
    const [zone = defaultZone, ...others] = unique(recurrences.map(({ timezone }) => timezone));
    this.timezone = others.length === 0 ? zone : defaultZone;
    const phrases = recurrences.map(
      ({ calendar, timezone }) =>
        calendarWords(calendar) + (timezone === this.timezone ? '' : ` (${timezone})`),
    );
    this.words = capitalise(unique(phrases).join('; '));
  }

  /** Null when one of the expressions is unreadable, or never falls due. */
  static parse(written: Written, timezone: string): Schedule | null {
    const schedule = Schedule.read(written, timezone);
    return typeof schedule === 'string' ? null : schedule;
  }

  /** What is wrong with the text, if `parse` refuses it. */
  static problemOf(written: Written): string | null {
    const schedule = Schedule.read(written, 'UTC');
    return typeof schedule === 'string' ? schedule : null;
  }

  private static read(written: Written, timezone: string): Schedule | string {
    // A comma is part of both notations, so it separates nothing.
    const expressions = [written].flat().flatMap((text) => splitList(text.replaceAll(';', '|')));
    if (expressions.length === 0) return 'the schedule is empty';
    const recurrences: Recurrence[] = [];
    for (const expression of expressions) {
      try {
        const recurrence = (isCron(expression) ? readCron : readTimer)(expression, timezone);
        if (recurrence.next(0) === null) return `the schedule "${expression}" never falls due`;
        recurrences.push(recurrence);
      } catch (error) {
        if (!(error instanceof UnreadableExpression)) throw error;
        return `the schedule "${expression}" cannot be read (${error.message})`;
      }
    }
    return new Schedule(expressions, recurrences, timezone);
  }

  /** The latest due time that is not after `time`. */
  latest(time: number): number | null {
    // A search is slow, and the projects that share a schedule ask nearly the same.
    for (const [due, until] of this.quiet) if (due <= time && time <= until) return due;
    const due = maxOf(this.recurrences.map((recurrence) => recurrence.latest(time)));
    if (this.quiet.size >= MAX_CACHED) this.quiet.clear();
    if (due !== null) this.quiet.set(due, time);
    return due;
  }

  /** The first due time after `time`. */
  next(time: number): number | null {
    return minOf(this.recurrences.map((recurrence) => recurrence.next(time)));
  }
}

/** Cron has no colon. Without one, OnCalendar has at most three parts: weekdays, a date and a zone. */
function isCron(expression: string): boolean {
  if (expression.includes(':') || /^OnCalendar/i.test(expression)) return false;
  return /^(@|cron\s*\()/i.test(expression) || expression.split(/\s+/).length > 3;
}

// Many projects share a few expressions, and parsing one is slow.
const parsed = new Map<string, Schedule | null>();

interface Scheduled {
  schedule?: Written | null;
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
