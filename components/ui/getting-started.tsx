import { Inbox } from 'lucide-react';
import type { ReactNode } from 'react';
import { Card } from './card';
import { CodeBlock } from './code';
import { EmptyState } from './empty-state';

const WAYS = [
  ['busmatrix init', 'Find the run records below this folder, and write a first registry'],
  ['busmatrix ingest FILE', 'Store the run records or OpenLineage events in a file or folder'],
  ['busmatrix demo', 'Look around a sample portfolio first'],
] as const;

export function GettingStarted(): ReactNode {
  const commands = (
    <ul className="w-full max-w-lg space-y-4 text-left">
      {WAYS.map(([command, purpose]) => (
        <li key={command}>
          <p className="text-muted mb-1.5">{purpose}</p>
          <CodeBlock label={command}>{command}</CodeBlock>
        </li>
      ))}
    </ul>
  );
  return (
    <Card>
      <EmptyState icon={Inbox} title="No runs yet" action={commands}>
        This page fills by itself as records arrive.
      </EmptyState>
    </Card>
  );
}
