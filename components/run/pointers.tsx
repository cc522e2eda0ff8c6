import type { LinkedPointer } from '@/lib/model/shapes/runs';
import type { ReactNode } from 'react';
import { Card, CardNote } from '../ui/card';
import { Code } from '../ui/code';
import { CappedRows } from '../ui/disclosure';
import { BusLink, RunMention } from '../ui/entity-links';
import { TextLink } from '../ui/link';
import { Badge } from '../ui/status';
import { Muted, Text } from '../ui/text';
import { provenanceHref } from '../url/search-params';
import { DatasetFactsView } from './dataset-facts';

interface PointerRowProps extends Pick<PointersProps, 'relation' | 'runId'> {
  pointer: LinkedPointer;
}

function PointerRow({ pointer, relation, runId }: PointerRowProps): ReactNode {
  const { bus, item_id, path, selector, ignored, runs, facts } = pointer;
  // An id means nothing without its bus.
  const name = ignored === null ? ((bus && item_id) ?? path) : null;
  const linked = (text: string): ReactNode =>
    text === name ? (
      <TextLink href={provenanceHref({ name, bus, run: runId })} title="Provenance">
        <Code>{text}</Code>
      </TextLink>
    ) : (
      <Code>{text}</Code>
    );
  return (
    <li className="grid gap-x-3 gap-y-1 sm:grid-cols-[7.5rem_minmax(0,1fr)]">
      <span>{bus ? <BusLink bus={bus} /> : <Muted>Off-bus</Muted>}</span>
      <div className="space-y-0.5">
        {item_id && <p>{linked(item_id)}</p>}
        {path && <p className={item_id ? 'text-muted' : undefined}>{linked(path)}</p>}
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
  /** The id of the run whose pointers they are. */
  runId: string;
  pointers: LinkedPointer[];
}

export function Pointers({ title, relation, runId, pointers }: PointersProps): ReactNode {
  return (
    <Card title={title} count={pointers.length}>
      {pointers.length === 0 && <CardNote>The record lists no {title.toLowerCase()}.</CardNote>}
      <CappedRows items={pointers} most={8}>
        {(pointer) => <PointerRow pointer={pointer} relation={relation} runId={runId} />}
      </CappedRows>
    </Card>
  );
}
