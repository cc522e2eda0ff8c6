import type { LinkedPointer } from '@/lib/model/shapes/runs';
import type { ReactNode } from 'react';
import { Card, CardNote } from '../ui/card';
import { Code } from '../ui/code';
import { CappedRows } from '../ui/disclosure';
import { BusLink, RunMention } from '../ui/entity-links';
import { Badge } from '../ui/status';
import { Muted, Text } from '../ui/text';
import { DatasetFactsView } from './dataset-facts';

function PointerRow({ pointer, relation }: { pointer: LinkedPointer; relation: string }): ReactNode {
  const { bus, item_id, path, selector, ignored, runs, facts } = pointer;
  return (
    <li className="grid gap-x-3 gap-y-1 sm:grid-cols-[7.5rem_minmax(0,1fr)]">
      <span>{bus ? <BusLink bus={bus} /> : <Muted>Off-bus</Muted>}</span>
      <div className="space-y-0.5">
        {item_id && (
          <p>
            <Code>{item_id}</Code>
          </p>
        )}
        {path && (
          <p className={item_id ? 'text-muted' : undefined}>
            <Code>{path}</Code>
          </p>
        )}
        {selector && (
          <p>
            <Muted>Selector</Muted> <Code>{selector}</Code>
          </p>
        )}
        {!item_id && !path && !selector && <Muted>No item named</Muted>}
        {ignored && (
          <p>
            <Badge>
              Not counted: <Text>{ignored}</Text>
            </Badge>
          </p>
        )}
        <DatasetFactsView facts={facts} />
        {runs.map((run) => (
          <p key={run.id} className="flex flex-wrap items-center gap-x-2 text-xs">
            <Muted>{relation}</Muted>
            <RunMention run={run} />
          </p>
        ))}
      </div>
    </li>
  );
}

interface PointersProps {
  title: string;
  /** Introduces the runs at the other end. */
  relation: string;
  pointers: LinkedPointer[];
}

export function Pointers({ title, relation, pointers }: PointersProps): ReactNode {
  return (
    <Card title={title} count={pointers.length}>
      {pointers.length === 0 && <CardNote>The record lists no {title.toLowerCase()}.</CardNote>}
      <CappedRows items={pointers} most={8}>
        {(pointer) => <PointerRow pointer={pointer} relation={relation} />}
      </CappedRows>
    </Card>
  );
}
