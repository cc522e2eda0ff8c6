import { formatDuration, SECOND } from '@/lib/base/time/format';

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

export function localZone(): string {
  return exactTime.resolvedOptions().timeZone;
}
