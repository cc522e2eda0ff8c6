import {
  CalendarX,
  CircleCheck,
  CircleDot,
  CircleMinus,
  CirclePause,
  CircleX,
  SkipForward,
  TriangleAlert,
  Unplug,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { Signal } from '../ui/status';
import type { Health, Mark } from './health';

const ICONS: Record<Mark, LucideIcon> = {
  good: CircleCheck,
  bad: CircleX,
  warn: TriangleAlert,
  busy: CircleDot,
  idle: CircleMinus,
  lost: Unplug,
  missed: CalendarX,
  skipped: SkipForward,
  blocked: CirclePause,
};

export function HealthSignal({ health }: { health: Health | null }): ReactNode {
  return health && <Signal {...health} icon={ICONS[health.mark ?? health.tone]} />;
}
