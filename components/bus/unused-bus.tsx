import { CircleDashed } from 'lucide-react';
import type { ReactNode } from 'react';
import { Card } from '../ui/card';
import { CodeBlock } from '../ui/code';
import { EmptyState } from '../ui/empty-state';
import { visible } from '../ui/format';

export function UnusedBus({ bus }: { bus: string }): ReactNode {
  const steps = (
    <ol className="text-muted w-full max-w-lg space-y-4 text-left">
      <li>
        <p className="mb-1.5">1. Declare it in the registry.</p>
        <CodeBlock label="the registry row">{`project_id,reads_buses,writes_buses\nmy_project,,${bus}`}</CodeBlock>
      </li>
      <li>
        <p className="mb-1.5">2. Name it among the outputs in the project’s run records.</p>
        <CodeBlock label="the output">{`"outputs": [{ "bus": ${JSON.stringify(bus)}, "item_id": "first" }]`}</CodeBlock>
      </li>
    </ol>
  );
  return (
    <Card>
      <EmptyState icon={CircleDashed} title={`Nothing uses ${visible(bus)} yet`} action={steps}>
        No project declares it, and no run has read or written it.
      </EmptyState>
    </Card>
  );
}
