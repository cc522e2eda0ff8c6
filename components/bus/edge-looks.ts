import { CircleCheck, CircleDashed, CircleX } from 'lucide-react';
import type { EdgeKind } from '../graph/network';
import type { Look } from '../ui/status';

export const EDGE_LOOKS: Record<EdgeKind, Look> = {
  used: { label: 'Declared and used', icon: CircleCheck, tone: 'good' },
  declared: { label: 'Declared only', icon: CircleDashed, tone: 'idle' },
  undeclared: { label: 'Undeclared', icon: CircleX, tone: 'bad' },
};
