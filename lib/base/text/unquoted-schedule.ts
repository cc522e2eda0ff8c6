import { isAlias, isNode, isScalar, isSeq, visit, type Document, type Pair } from 'yaml';

/** `*nightly` is a true alias. */
const SPECIAL_START = /^(@|\*(?![\p{L}\p{N}_]))/u;
/** What can follow a comma in cron or OnCalendar. */
const SCHEDULE_PART = /^(\d|mon|tue|wed|thu|fri|sat|sun|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i;

interface Unquoted {
  offset: number;
  problem: string;
}

/** The first schedule that YAML misreads for lack of quotes. The parser's own words for that point elsewhere. */
export function findUnquotedSchedule(document: Document, text: string): Unquoted | null {
  let found: Unquoted | null = null;
  visit(document, {
    Map(_key, { items, flow }) {
      const at = items.findIndex(({ key }) => isScalar(key) && key.value === 'schedule');
      const value = items[at]?.value;
      found =
        findSpecialStart(isSeq(value) ? value.items : [value], text) ??
        (flow ? findCut(value, items[at + 1]) : null);
      return found ? visit.BREAK : undefined;
    },
  });
  return found;
}

function findSpecialStart(values: unknown[], text: string): Unquoted | null {
  for (const value of values) {
    const offset = isNode(value) ? value.range?.[0] : undefined;
    if (offset === undefined || !SPECIAL_START.test(text.slice(offset, offset + 3))) continue;
    const [sign, example] = text[offset] === '@' ? ['@', '@daily'] : ['*', '*/5 * * * *'];
    return {
      offset,
      problem: `put the schedule in quotes, such as '${example}': YAML gives a leading ${sign} another meaning`,
    };
  }
  return null;
}

/** The rest of the schedule has become a key without a value. */
function findCut(value: unknown, next: Pair | undefined): Unquoted | null {
  if (!isScalar(value) || value.type !== 'PLAIN' || !next || next.value !== null) return null;
  if (!isAlias(next.key) && !(isScalar(next.key) && SCHEDULE_PART.test(next.key.source ?? ''))) return null;
  return {
    offset: value.range?.[0] ?? 0,
    problem: "put the schedule in quotes, such as '0 2 * * 1,3': inside { }, YAML ends a value at a comma",
  };
}
