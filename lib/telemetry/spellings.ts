import { DateTime } from 'luxon';
import { Refusal } from '../records/reading';
import { shorten } from '../text/words';
import { DAY, floorTo } from '../time/format';
import { parseTime } from '../time/parse-time';

/** How a file writes its numbers and dates. Its other rows settle what one row leaves open. */
export interface Spelling {
  decimal?: 'point' | 'comma' | undefined;
  dateOrder?: 'dmy' | 'mdy' | undefined;
}

const SYMBOLS: Record<string, string> = { '€': 'EUR', '£': 'GBP', $: 'USD', '¥': 'JPY', '₹': 'INR' };
const AMOUNT =
  /^(\()?([-+])?\s*([$€£¥₹]|[A-Z]{3})?\s*(-)?([\d.,][\d.,\s'’]*?)(e[-+]?\d+)?\s*(%)?\s*([$€£¥₹]|[A-Z]{3})?(-)?\)?$/i;
const LOCAL_DATE = /^(\d{1,2})([./-])\s?(\d{1,2})\2\s?(\d{4}|\d\d)(?:[ T,].*)?$/;
const NAMED_DATES = ['d MMM yyyy', 'd MMMM yyyy', 'MMM d yyyy', 'MMMM d yyyy', 'd MMM yy'];

function partsOf(value: unknown): RegExpExecArray | null {
  return typeof value === 'string' ? AMOUNT.exec(value.normalize('NFKC').replace(/[−–]/g, '-').trim()) : null;
}

/** `1,234` and `1.234` tell nothing. */
function decimalOf(digits: string): Spelling['decimal'] {
  const marks = digits.match(/[.,]/g) ?? [];
  const last = marks.at(-1);
  if (last === undefined || /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) return undefined;
  const isGrouping = marks.length > 1 && marks.every((mark) => mark === last);
  return (last === ',') !== isGrouping ? 'comma' : 'point';
}

function orderOf(value: unknown): Spelling['dateOrder'] {
  const [, first = '0', separator, second = '0'] = LOCAL_DATE.exec(String(value).trim()) ?? [];
  return Number(first) > 12 || separator === '.' ? 'dmy' : Number(second) > 12 ? 'mdy' : undefined;
}

/** What the values agree on. */
export function inferSpelling(
  numbers: readonly unknown[],
  dates: readonly unknown[],
  given: Spelling,
): Spelling {
  const only = <T>(votes: (T | undefined)[]): T | undefined => {
    const cast = new Set(votes.filter((vote) => vote !== undefined));
    return cast.size === 1 ? [...cast][0] : undefined;
  };
  return {
    decimal: given.decimal ?? only(numbers.map((value) => decimalOf(partsOf(value)?.[5]?.trim() ?? ''))),
    dateOrder: given.dateOrder ?? only(dates.map(orderOf)),
  };
}

export function readAmount(
  name: string,
  value: unknown,
  spelling: Spelling,
): { amount: number; currency: string | null } {
  if (typeof value === 'number') return { amount: value, currency: null };
  const [, bracket, sign, before, inner, written = '', exponent = '', percent, after, trailing] =
    partsOf(value) ?? [];
  const digits = written.trim();
  const decimal = decimalOf(digits) ?? spelling.decimal ?? (digits.includes(',') ? undefined : 'point');
  if (decimal === undefined)
    throw new Refusal(
      `${name} "${digits}" may have a decimal comma or a thousands comma; say which with --decimal comma or point`,
    );
  const [whole = '', fraction = '0', ...more] = digits.split(decimal === 'comma' ? ',' : '.');
  const isGrouped = /^\d*$|^\d{1,3}([.,\s'’]\d{2,3})*[.,\s'’]\d{3}$/.test(whole);
  const size = Number(`${whole.replace(/\D/g, '') || 0}.${fraction}${exponent}`) / (percent ? 100 : 1);
  if (!/\d/.test(digits) || more.length > 0 || !isGrouped || !Number.isFinite(size))
    throw new Refusal(`${name} is not a number: got ${shorten(JSON.stringify(value) ?? 'nothing', 60)}`);
  const unit = before ?? after;
  return {
    amount: (bracket ?? inner ?? trailing ?? (sign === '-' || undefined)) ? -size : size,
    currency: unit ? (SYMBOLS[unit] ?? unit.toUpperCase()) : null,
  };
}

/** The start of a calendar day, as if in UTC: a day of a cost sheet is a day wherever it was written. */
export function readDay(name: string, value: unknown, { dateOrder }: Spelling): number {
  const text = String(value).normalize('NFKC').trim();
  const [, first, , second, year] = LOCAL_DATE.exec(text) ?? [];
  const order = first === second ? 'dmy' : (orderOf(text) ?? dateOrder);
  if (year !== undefined && order === undefined)
    throw new Refusal(
      `${name} "${text}" may have the day or the month first; say which with --date-order dmy or mdy`,
    );
  const [day, month] = order === 'dmy' ? [first, second] : [second, first];
  const [, ...ymd] =
    year === undefined
      ? (/^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?!\d)/.exec(text) ?? [])
      : ['', year.padStart(4, '20'), month, day];
  const words = text.replace(/(?<=\d)(st|nd|rd|th)\b/g, '').replace(/[\s,./-]+/g, ' ');
  const time =
    parseTime(ymd.length > 0 ? ymd.map((part) => part?.padStart(2, '0')).join('-') : text, 'UTC') ??
    // A spreadsheet's own count of days, from 1954 to 2064.
    (/^[2-5]\d{4}(\.\d+)?$/.test(text) ? (Number(text) - 25_569) * DAY : null) ??
    NAMED_DATES.map((format) => DateTime.fromFormat(words, format, { zone: 'utc', locale: 'en' }))
      .find(({ isValid }) => isValid)
      ?.toMillis();
  if (time === undefined)
    throw new Refusal(`${name} is not a date: got "${shorten(text, 60)}", expected one such as 2026-03-14`);
  return floorTo(time, DAY);
}
