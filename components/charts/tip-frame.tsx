import type { ReactNode } from 'react';
import { Text } from '../ui/text';

/** A status, so that a screen reader follows the arrow keys through a chart. */
export function TipFrame({ heading, children }: { heading: string; children: ReactNode }): ReactNode {
  return (
    <div
      role="status"
      className="bg-surface max-w-64 space-y-1 rounded-md border px-2.5 py-2 text-xs shadow-md"
    >
      <p className="user-text font-medium">
        <Text>{heading}</Text>
      </p>
      {children}
    </div>
  );
}
