import { CircleCheck, CircleDot, CircleMinus, CircleX, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Signal } from '../ui/status';
import type { Tone } from '../ui/tone';
import type { Health } from './health';

const ICONS: Record<Tone, LucideIcon> = {
  good: CircleCheck,
  bad: CircleX,
  warn: TriangleAlert,
  busy: CircleDot,
  idle: CircleMinus,
};

export function HealthSignal({ health }: { health: Health | null }): ReactNode {
  return health && <Signal {...health} icon={ICONS[health.tone]} />;
}
