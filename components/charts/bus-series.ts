import { maxOf, unique } from '@/lib/base/core/collections';
import { STATUSES, type Status } from '@/lib/base/core/vocabulary';
import type { BusDetail } from '@/lib/model/shapes/buses';
import { visible } from '../ui/format';
import { STATUS_LOOKS } from '../ui/status';
import { toneMark } from '../ui/tone';
import type { Series } from './chart-frame';

type Buckets = BusDetail['series'];

// Statuses that share a tone lie side by side in a stack, so they differ in strength.
const STRENGTH: Partial<Record<Status, number>> = { empty_success: 50, aborted: 65, lost: 40, skipped: 45 };

// Only the first is solid, so that readers with equal backlogs do not hide each other.
const READER_STYLES = [
  { color: 'var(--series-1)' },
  { color: 'var(--series-2)', dash: '5 3' },
  { color: 'var(--series-1)', dash: '1.5 3' },
  { color: 'var(--series-2)', dash: '9 3 2 3' },
  { color: 'var(--series-1)', dash: '10 6' },
];

function hasAny({ values }: Series): boolean {
  return values.some(Boolean);
}

export function statusStyle(status: Status): Pick<Series, 'name' | 'color'> {
  const { label, tone } = STATUS_LOOKS[status];
  return {
    name: label,
    color: `color-mix(in srgb, ${toneMark(tone)} ${STRENGTH[status] ?? 100}%, var(--surface))`,
  };
}

export function statusSeries(buckets: Buckets, statuses: readonly Status[] = STATUSES): Series[] {
  return statuses
    .map((status) => ({
      ...statusStyle(status),
      values: buckets.map((bucket) => bucket.runs[status]),
    }))
    .filter(hasAny);
}

export function throughputSeries(buckets: Buckets): Series[] {
  const series = [
    { name: 'Written', color: 'var(--series-1)', values: buckets.map((bucket) => bucket.written) },
    { name: 'Read', color: 'var(--series-2)', values: buckets.map((bucket) => bucket.read) },
  ];
  return series.some(hasAny) ? series : [];
}

/** The readers that were furthest behind: more lines than styles could not be told apart. */
export function backlogSeries(buckets: Buckets): Series[] {
  const backlogs = buckets.map(({ backlog }) => new Map(backlog.map((one) => [one.project_id, one.items])));
  const readers = unique(backlogs.flatMap((backlog) => [...backlog.keys()]))
    .map((reader) => {
      const values = backlogs.map((backlog) => backlog.get(reader) ?? null);
      return { name: visible(reader), values, peak: maxOf(values) ?? -1 };
    })
    .filter(({ peak }) => peak >= 0)
    .sort((a, b) => b.peak - a.peak);
  return READER_STYLES.flatMap((style, rank) => {
    const reader = readers[rank];
    return reader ? [{ name: reader.name, values: reader.values, ...style }] : [];
  });
}
