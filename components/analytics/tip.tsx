import type { ReactNode } from 'react';
import { Name } from '../ui/text';

export function Tip({
  heading,
  rows,
}: {
  heading: string;
  rows: [name: string, value: string][];
}): ReactNode {
  return (
    <div
      role="status"
      className="bg-surface max-w-64 space-y-1 rounded-md border px-2.5 py-2 text-xs shadow-md"
    >
      <p className="font-medium">
        <Name>{heading}</Name>
      </p>
      {rows.map(([name, value]) => (
        <p key={name} className="flex justify-between gap-4">
          <span className="text-muted">{name}</span>
          <span className="tabular-nums">{value}</span>
        </p>
      ))}
    </div>
  );
}
