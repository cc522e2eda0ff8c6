import clsx from 'clsx';
import type { ReactNode } from 'react';
import { TROUBLE_LOOKS } from '../overview/trouble';
import { STATUS_LOOKS, type Look } from '../ui/status';
import { TONE_TEXT, toneMark } from '../ui/tone';
import type { Mark } from './lanes';

export const MARK_LOOKS: Record<Mark['kind'], Look> = { ...STATUS_LOOKS, missed: TROUBLE_LOOKS.missed };

/** Statuses that share a tone, or that may be hard to tell by it, differ in how thick their bars are. In pixels. */
export const BAR_HEIGHTS: Record<Mark['kind'], number> = {
  unknown: 12,
  success: 12,
  empty_success: 6,
  skipped: 6,
  partial_success: 16,
  running: 8,
  lost: 8,
  aborted: 12,
  error: 12,
  missed: 0,
};

/** Trouble has an icon on its bar, so that it shows however short it was, and without colour. */
export function TroubleIcon({ kind }: { kind: Mark['kind'] }): ReactNode {
  const { icon: Icon, tone } = MARK_LOOKS[kind];
  return kind === 'missed' ? (
    <Icon aria-hidden className={clsx('bg-warn-soft size-4 shrink-0 rounded-xs', TONE_TEXT[tone])} />
  ) : (
    <Icon
      aria-hidden
      strokeWidth={2.5}
      className="size-4 shrink-0 rounded-full p-px text-white"
      style={{ background: toneMark(tone) }}
    />
  );
}
