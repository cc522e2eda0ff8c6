import type { ReactNode } from 'react';
import { TipFrame } from '../charts/tip-frame';

export function Tip({
  heading,
  rows,
}: {
  heading: string;
  rows: [name: string, value: string][];
}): ReactNode {
  return (
    <TipFrame heading={heading}>
      {rows.map(([name, value]) => (
        <p key={name} className="flex justify-between gap-4">
          <span className="text-muted">{name}</span>
          <span className="tabular-nums">{value}</span>
        </p>
      ))}
    </TipFrame>
  );
}
