import { memoize } from '../../base/core/memoize';

// Replaces the parts of a path that vary from run to run. A number that is short, or that a unit follows, stays, so
// that `orders_7_days` and `orders_30_days` remain two datasets.

const DATE = '{date}';
const ID = '{id}';

const YEAR = '(?:19|20)\\d\\d';
const MONTH = '(?:0[1-9]|1[0-2])';
const DAY = '(?:0[1-9]|[12]\\d|3[01])';
const SHORT_MONTH = '(?:1[0-2]|0?[1-9])';
const SHORT_DAY = '(?:[12]\\d|3[01]|0?[1-9])';
const MONTH_NAME =
  '(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t(?:ember)?)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)';
const HOUR = '(?:[01]\\d|2[0-3])';
const SIXTY = '[0-5]\\d';
const TIME = `${HOUR}(?:(?:[:./_h-]|%3a)?${SIXTY}(?:(?:[:._m-]|%3a)?${SIXTY}s?(?:[.,_-]?\\d{1,9})?)?)?(?:z|utc|[+-]\\d\\d[:_-]?\\d\\d)?`;
const END = '(?![a-z0-9])';

const DAYS = [
  `${YEAR}[-_./]${SHORT_MONTH}[-_./]${SHORT_DAY}`,
  `${YEAR}${MONTH}/?${DAY}`,
  `[12]\\d${MONTH}${DAY}`,
  `(?<!\\d[-_.])\\d\\d[-_]\\d\\d[-_]\\d\\d(?![-_.]\\d)`,
  `${SHORT_DAY}[-_.]${SHORT_DAY}[-_.]${YEAR}`,
  `${YEAR}[-_./]?${MONTH_NAME}[-_./]?${SHORT_DAY}`,
  `${SHORT_DAY}[-_. ]?${MONTH_NAME}[-_. ]?${YEAR}`,
  `(?<![a-z])${MONTH_NAME}[-_. ]?${SHORT_DAY},?[-_. ]${YEAR}`,
].join('|');
const PERIODS = [
  `${YEAR}[-_./]?(?:${MONTH}|${MONTH_NAME}|w[0-5]?\\d|q[1-4])`,
  `(?<![a-z])(?:${MONTH_NAME}|q[1-4])[-_. ]?${YEAR}`,
  `(?<=^|/)${YEAR}(?=/|$)`,
  `${HOUR}:${SIXTY}(?::${SIXTY})?`,
].join('|');

const PARTITION = /(?<=^|\/)([\w.-]+)=[^/]*?(?=\/|(?:\.[a-z][a-z0-9]{0,7}){0,2}$)/gi;
const PART_FILE = /(?<=^|\/)part[-._](?:[mr]-)?\d+[^./*]*(?:\.c\d{3})?(?=\.[^/]*$|$)/;
const UUID = /[0-9a-f]{8}[-_](?:[0-9a-f]{4}[-_]){3}[0-9a-f]{12}/gi;
const UUID_LENGTH = 36;
/** A hash, or a ULID. A shorter hash needs a digit, to tell it from a word, and `14Dec2026` is a date. */
const HASH =
  /(?<![a-z0-9])(?=\d*[a-z])(?!\d{0,4}(?:dec|feb)\d{0,4}(?![a-z0-9]))(?:(?=[a-f]*\d)[0-9a-f]{7,}|[0-9a-f]{12,}|0[0-9a-hjkmnp-tv-z]{25})(?![a-z0-9])/gi;
const MAY_BE_DATED = /\d{4}|\d:\d|\d\d[-_]\d\d[-_]\d\d/;
const WHEN = new RegExp(
  `(?<!\\d)(?:(?:${DAYS})(?:(?:[t_ .-]|__)?${TIME}${END}|/${TIME}(?=[./]|$)|(?!\\d))|(?:${PERIODS})${END})`,
  'gi',
);
/** An epoch time, a padded counter, or a hash that happens to have no letter. */
const LONG_NUMBER = /(?<!\d)(?:\d{7,}|0\d{5})(?![a-z0-9])/gi;
/** The random part of a run id that begins with its time. */
const AFTER_DATE =
  /\{date\}(?:[-_.](?:\{id\}|\{date\}|[0-9a-f]{6}|(?=[a-f]*\d)[0-9a-f]{4,5})(?![a-z0-9]))+/gi;
/** In a glob: `????` and `[0-9]`, and the start of a date or of a part's number before a star. */
const ANY_CHARACTERS = /(?:\?{2,}|\[[^\]/]-[^\]/]\])+\*?/g;
const DATE_START = new RegExp(`(?<!\\d)${YEAR}[\\d_t-]{0,16}(?:\\*[-_])*(?=\\*)`, 'gi');
const PART_START = /(?<=(?:^|\/)part-)\d+(?=\*)/;
const COUNTER = /(?<=^|[/_.-])\d{4,}(?=(?:\.[a-z][a-z0-9]{0,7}){1,2}$)/i;

/** `countsItems`: a number of four or more digits that ends a file's name is folded too. */
export function foldPath(path: string, countsItems: boolean): string {
  // This runs for every pointer, and most folders repeat and have nothing to fold.
  const cut = path.lastIndexOf('/') + 1;
  const folder = path.slice(0, cut);
  return isPlain(folder) ? folder + foldText(path.slice(cut), countsItems) : foldText(path, countsItems);
}

const isPlain = memoize((folder) => !MAY_BE_DATED.test(folder) && foldText(folder, false) === folder);

function foldText(text: string, countsItems: boolean): string {
  let folded = text.includes('=') ? text.replace(PARTITION, '$1=*') : text;
  if (/[*?[]/.test(folded))
    folded = folded.replace(ANY_CHARACTERS, '*').replace(DATE_START, DATE).replace(PART_START, '');
  if (folded.includes('part')) folded = folded.replace(PART_FILE, `part-${ID}`);
  if (folded.length >= UUID_LENGTH) folded = folded.replace(UUID, ID);
  folded = folded.replace(HASH, ID);
  if (!MAY_BE_DATED.test(folded)) return folded;
  folded = folded.replace(WHEN, inPlaceOfDate).replace(LONG_NUMBER, ID).replace(AFTER_DATE, DATE);
  return countsItems ? folded.replace(COUNTER, ID) : folded;
}

const FROM_YEAR = ['{year}', '{month}', '{day}'];

/** A date that spans folders keeps them, so that a month's folder still holds its days. */
function inPlaceOfDate(date: string): string {
  const isYear = /^\d{4}(\/|$)/.test(date);
  return date
    .split('/')
    .map((_, depth) => (isYear ? FROM_YEAR[depth] : depth === 0 ? DATE : undefined) ?? '{time}')
    .join('/');
}
