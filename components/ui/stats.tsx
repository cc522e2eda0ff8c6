import clsx from 'clsx';
import type { ReactNode } from 'react';
import { Breakable } from './text';
import { TONE_TEXT, type Tone } from './tone';

export function Stats({ children }: { children: ReactNode }): ReactNode {
  return (
    <dl className="bg-line grid grid-cols-2 gap-px overflow-clip rounded-lg border lg:grid-cols-4">
      {children}
    </dl>
  );
}

interface StatProps {
  label: string;
  value: ReactNode;
  tone?: Tone;
  /** What the value should be read against. */
  children: ReactNode;
}

export function Stat({ label, value, tone, children }: StatProps): ReactNode {
  return (
    <div className="bg-surface user-text px-4 py-3">
      <dt className="text-muted text-xs font-medium">{label}</dt>
      <dd className={clsx('mt-0.5 text-xl font-semibold tracking-tight', tone && TONE_TEXT[tone])}>
        {value}
      </dd>
      <dd className="text-muted mt-0.5 text-xs">{children}</dd>
    </div>
  );
}

export type Fact = readonly [label: string, value: ReactNode];

/** Names and values. Those without a value are left out. `figures` gives the names most of the width. */
export function Facts({ facts, figures = false }: { facts: readonly Fact[]; figures?: boolean }): ReactNode {
  return (
    <dl
      className={clsx(
        'grid gap-x-5 gap-y-1.5 px-4 py-3',
        figures ? 'grid-cols-[1fr_fit-content(50%)] [&_dd]:text-right' : 'grid-cols-[fit-content(50%)_1fr]',
      )}
    >
      {facts
        .filter(([, value]) => value !== null && value !== undefined && value !== false)
        .map(([label, value]) => (
          <div key={label} className="contents">
            <dt className="text-muted user-text">
              <Breakable>{label}</Breakable>
            </dt>
            <dd className="user-text">{value}</dd>
          </div>
        ))}
    </dl>
  );
}
