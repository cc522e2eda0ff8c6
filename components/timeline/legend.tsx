import { STATUSES } from '@/lib/base/core/vocabulary';
import type { ReactNode } from 'react';
import { toneMark } from '../ui/tone';
import { urgencyOf, type Lane } from './lanes';
import { BAR_HEIGHTS, MARK_LOOKS, TroubleIcon } from './mark-looks';

/** Names only what these lanes hold. */
export function Legend({ lanes }: { lanes: Lane[] }): ReactNode {
  const kinds = new Set(lanes.flatMap(({ marks }) => marks.map(({ kind }) => kind)));
  return (
    <ul
      aria-label="Legend"
      className="text-muted flex flex-wrap gap-x-3 gap-y-1 text-xs *:flex *:items-center *:gap-1.5"
    >
      {[...STATUSES, 'missed' as const]
        .filter((kind) => kinds.has(kind))
        .map((kind) => (
          <li key={kind}>
            {urgencyOf(kind) > 0 ? (
              <TroubleIcon kind={kind} />
            ) : (
              <span
                className="w-3 rounded-xs"
                style={{ height: BAR_HEIGHTS[kind], background: toneMark(MARK_LOOKS[kind].tone) }}
              />
            )}
            {MARK_LOOKS[kind].label}
          </li>
        ))}
      {lanes.some(({ checked_from }) => checked_from) && (
        <li>
          <span className="border-line-strong w-4 border-b-2 border-dotted" />
          Too many due times to check: zoom in
        </li>
      )}
    </ul>
  );
}
