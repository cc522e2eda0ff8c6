import { plural } from '@/lib/base/text/words';
import type { DatasetFacts } from '@/lib/model/shapes/runs';
import { CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Code } from '../ui/code';
import { CappedRows, Disclosure, InlineList } from '../ui/disclosure';
import { Signal } from '../ui/status';
import { Muted, Text } from '../ui/text';

function FailedAssertions({ failed }: { failed: DatasetFacts['failed_assertions'] }): ReactNode {
  return (
    <p className="user-text">
      <Signal icon={CircleX} tone="bad" label={`${plural(failed.length, 'failed assertion')}:`} />{' '}
      <InlineList items={failed} most={5}>
        {({ assertion, column }) => (
          <>
            <Code>{assertion}</Code>
            {column !== null && (
              <>
                <Muted> on </Muted>
                <Code>{column}</Code>
              </>
            )}
          </>
        )}
      </InlineList>
    </p>
  );
}

function Schema({ fields }: { fields: DatasetFacts['schema'] }): ReactNode {
  return (
    <Disclosure summary={`Schema: ${plural(fields.length, 'field')}`}>
      <div className="overflow-clip rounded-md border">
        <CappedRows items={fields} most={30} label="Schema" className="divide-y *:px-2.5 *:py-1.5">
          {({ name, type, description }) => (
            <li className="user-text">
              <p className="flex flex-wrap justify-between gap-x-3">
                <Code>{name}</Code>
                {type !== null && (
                  <Muted>
                    <Code>{type}</Code>
                  </Muted>
                )}
              </p>
              {description !== null && (
                <p className="text-muted">
                  <Text>{description}</Text>
                </p>
              )}
            </li>
          )}
        </CappedRows>
      </div>
    </Disclosure>
  );
}

/** A dataset's failed assertions, row count and schema. Draws nothing if there are no facts. */
export function DatasetFactsView({ facts }: { facts: DatasetFacts | null }): ReactNode {
  if (!facts) return null;
  const { failed_assertions, row_count, schema } = facts;
  return (
    <div className="space-y-0.5 text-xs">
      {failed_assertions.length > 0 && <FailedAssertions failed={failed_assertions} />}
      {row_count !== null && <p className="text-muted tabular-nums">{plural(row_count, 'row')}</p>}
      {schema.length > 0 && <Schema fields={schema} />}
    </div>
  );
}
