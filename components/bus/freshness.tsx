import { formatDuration } from '@/lib/base/time/format';
import type { Bus } from '@/lib/model/shapes/buses';
import { CircleCheck, Clock } from 'lucide-react';
import type { ReactNode } from 'react';
import { Signal } from '../ui/status';
import { Muted } from '../ui/text';
import { Ago } from '../ui/time';

export function isUsed(bus: Bus): boolean {
  return bus.last_runs.length + bus.writers.length + bus.readers.length > 0;
}

export function FreshnessSignal({ stale }: { stale: boolean | null }): ReactNode {
  if (stale === null) return <Muted>Not checked</Muted>;
  return stale ? (
    <Signal label="Stale" icon={Clock} tone="warn" />
  ) : (
    <Signal label="Fresh" icon={CircleCheck} tone="good" />
  );
}

export function expectation({ fresh_within_ms, fresh_by_schedule }: Bus): string {
  if (fresh_by_schedule)
    return fresh_by_schedule.problem === null ? 'expected by schedule' : 'no schedule to go by';
  return fresh_within_ms === null
    ? 'no fresh_within set'
    : `expected within ${formatDuration(fresh_within_ms)}`;
}

/** The fact, and beside it the expectation. */
export function LastWrite({ bus }: { bus: Bus }): ReactNode {
  return (
    <>
      <Ago time={bus.last_write} otherwise="Never" />
      {(bus.fresh_within_ms !== null || bus.fresh_by_schedule) && (
        <Muted>
          {' '}
          · <span className="inline-block">{expectation(bus)}</span>
        </Muted>
      )}
    </>
  );
}
