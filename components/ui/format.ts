import type { StatusCounts } from '@/lib/shapes/common';
import { DAY, formatDuration, SECOND } from '@/lib/time/format';
import { FAILED, STATUSES, type Status } from '@/lib/vocabulary';

/** Control characters other than tab and line breaks, and the marks that reorder text unseen. */
export const UNSEEN = /([^\P{Cc}\t\n\r]|[\u202A-\u202E\u2066-\u2069])/gu;

export function escapeUnseen(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** For places that hold only a string: titles, options, the graph's labels. Elsewhere use `<Text>`. */
export function visible(text: string): string {
  return text.replace(UNSEEN, escapeUnseen);
}

/** Ids tend to differ at the end, so the middle goes. */
export function shortenMiddle(text: string, length: number): string {
  const characters = [...text];
  if (characters.length <= length) return text;
  const tail = Math.floor((length - 1) / 2);
  return `${characters.slice(0, length - 1 - tail).join('')}…${characters.slice(-tail).join('')}`;
}

/** Plain and quoted parts by turns. A backtick inside a word or without a partner is part of a name, and stays. */
export function splitQuoted(text: string): string[] {
  return text.split(/(?<![^\s(])`([^`\n]+)`(?![^\s.,;:)])/);
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function formatSpan(ms: number | null): string {
  return ms === null || ms < 0 ? '–' : formatDuration(ms);
}

export function formatSeconds(seconds: number | null): string {
  return formatSpan(seconds === null ? null : seconds * SECOND);
}

const exactTime = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'long' });

export function formatExact(time: string | number): string {
  return exactTime.format(new Date(time));
}

export const WINDOWS = [
  { value: '24h', label: '24 h', ms: DAY },
  { value: '7d', label: '7 d', ms: 7 * DAY },
  { value: '30d', label: '30 d', ms: 30 * DAY },
  { value: '90d', label: '90 d', ms: 90 * DAY },
] as const;

export function windowLabel(since: string): string {
  return since.replace(/^(\d+)([a-z]+)$/, '$1 $2');
}

/** The shortest window that holds `time`; past the presets, with a week before it for context. */
export function windowHolding(time: number, now: number): string {
  const age = now - time;
  return WINDOWS.find(({ ms }) => ms > age)?.value ?? `${Math.ceil(age / DAY) + 7}d`;
}

export function countRuns(counts: StatusCounts, statuses: readonly Status[] = STATUSES): number {
  return statuses.reduce((sum, status) => sum + counts[status], 0);
}

export function countFailures(counts: StatusCounts): number {
  return countRuns(counts, [...FAILED, 'lost']);
}
