import clsx from 'clsx';
import { CircleAlert, CircleCheck, Hourglass, Info, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { TONE_FILL, TONE_TEXT, type Tone } from './tone';

const ICONS: Record<Tone, LucideIcon> = {
  good: CircleCheck,
  bad: CircleAlert,
  warn: TriangleAlert,
  busy: Hourglass,
  idle: Info,
};

interface NoticeProps {
  tone?: Tone;
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone = 'idle', action, children }: NoticeProps): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div
      role={tone === 'bad' ? 'alert' : 'status'}
      className={clsx(
        'flex flex-wrap items-center gap-x-4 gap-y-2 rounded-lg border px-4 py-2',
        TONE_FILL[tone],
      )}
    >
      <div className="flex min-w-0 grow basis-60 gap-2">
        <Icon aria-hidden className={clsx('mt-0.75 size-3.5 shrink-0', TONE_TEXT[tone])} />
        <div className="user-text whitespace-pre-line">{children}</div>
      </div>
      {action}
    </div>
  );
}
