import { Slash, X, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { TROUBLE_LOOKS } from '../overview/trouble';
import { STATUS_LOOKS, type Look } from '../ui/status';
import { toneMark } from '../ui/tone';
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
  missed: 6,
};

/** Without their rings, which the disc replaces. */
const GLYPHS: Partial<Record<Mark['kind'], LucideIcon>> = { error: X, aborted: Slash };

/** Trouble has an icon on its bar, so that it shows however short it was, and without colour. */
export function TroubleIcon({ kind }: { kind: Mark['kind'] }): ReactNode {
  const Icon = GLYPHS[kind] ?? MARK_LOOKS[kind].icon;
  return kind === 'missed' ? (
    <Icon aria-hidden className="bg-warn-soft text-warn size-4 shrink-0 rounded-xs" />
  ) : (
    <Icon
      aria-hidden
      strokeWidth={3}
      className="ring-surface size-4 shrink-0 rounded-full p-0.5 text-white ring"
      style={{ background: toneMark('bad') }}
    />
  );
}
