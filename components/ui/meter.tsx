import type { ReactNode } from 'react';

/** A bar beside a number that says the same. `share` is from 0 to 1. */
export function Meter({ share }: { share: number }): ReactNode {
  return (
    <span aria-hidden className="bg-subtle block h-1.5 rounded-full">
      <span
        className="block h-full rounded-full bg-(--series-2)"
        style={{ width: `${100 * Math.min(1, Math.max(0, share))}%` }}
      />
    </span>
  );
}
