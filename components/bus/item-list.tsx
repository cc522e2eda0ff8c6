import { plural } from '@/lib/base/text/words';
import type { Bus, ItemList } from '@/lib/model/shapes/buses';
import type { RunRef } from '@/lib/model/shapes/common';
import { CircleX, Inbox, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useItems } from '../api/queries';
import { Card } from '../ui/card';
import { InlineList } from '../ui/disclosure';
import { EmptyState } from '../ui/empty-state';
import { formatCount, visible } from '../ui/format';
import { TextLink } from '../ui/link';
import { Loaded, Skeleton } from '../ui/loaded';
import { Pager } from '../ui/pager';
import { Signal } from '../ui/status';
import { Table, type Column } from '../ui/table';
import { Muted, Name } from '../ui/text';
import { Ago } from '../ui/time';
import { provenanceHref, runHref, useItemParams } from '../url/search-params';

type Item = ItemList['items'][number];

const PAGE_SIZE = 25;

function ByRun({ run }: { run: RunRef }): ReactNode {
  return (
    <TextLink href={runHref(run.id)} title={`Run ${visible(run.run_id)}`}>
      <Name most={32}>{run.project_id}</Name>
    </TextLink>
  );
}

function ItemCell({ item, bus }: { item: Item; bus: string }): ReactNode {
  const { item_id, path, absent, indexed, written_at } = item;
  const name = item_id ?? path ?? '';
  return (
    <>
      <TextLink href={provenanceHref({ name, bus })}>
        <Name mono most={44}>
          {name}
        </Name>
      </TextLink>
      <div className="text-muted text-xs *:mt-0.5">
        {item_id && path && (
          <p className="@max-2xl:hidden">
            <Name most={52}>{path}</Name>
          </p>
        )}
        <p className="@md:hidden">
          <Ago time={written_at} />
        </p>
        {absent && <Signal label="Indexed, but its file is absent" icon={CircleX} tone="bad" />}
        {indexed === false && <Signal label="Not in the index" icon={TriangleAlert} tone="warn" />}
      </div>
    </>
  );
}

const OTHER_COLUMNS: Column<Item>[] = [
  {
    header: 'Written by',
    className: 'min-w-26',
    cell: ({ writer }) => (writer ? <ByRun run={writer} /> : <Muted>No run</Muted>),
  },
  {
    header: 'Read by',
    className: 'min-w-32',
    cell: ({ readers }) =>
      readers.length === 0 ? (
        <Muted>Unread</Muted>
      ) : (
        <InlineList items={readers} most={3}>
          {(run) => <ByRun run={run} />}
        </InlineList>
      ),
  },
  {
    header: 'Written',
    numeric: true,
    from: 'sm',
    className: 'w-24',
    cell: (item) => <Ago time={item.written_at} />,
  },
];

export function BusItems({ bus }: { bus: Bus }): ReactNode {
  const [params, setParams] = useItemParams();
  const page = Math.max(1, params.page);
  const query = useItems(bus.bus, PAGE_SIZE, (page - 1) * PAGE_SIZE);
  const columns: Column<Item>[] = [
    { header: 'Item', cell: (item) => <ItemCell item={item} bus={bus.bus} /> },
    ...OTHER_COLUMNS,
  ];
  const entries =
    bus.index_entries === null ? '' : `${plural(bus.index_entries, 'entry', 'entries')} in the index · `;
  return (
    <Card title="Items" aside={`${entries}Newest first`}>
      <Loaded query={query} what="the items" placeholder={<Skeleton className="m-4 h-96" />}>
        {({ items, has_more }) => (
          <div aria-busy={query.isPlaceholderData}>
            {items.length > 0 ? (
              <Table label="Items" columns={columns} rows={items} keyOf={(_, index) => index} />
            ) : (
              <EmptyState icon={Inbox} title={page > 1 ? 'No older items' : 'No items yet'}>
                An item is a run’s output with an id or a path, or an entry in the bus’s index.
              </EmptyState>
            )}
            {(page > 1 || has_more) && (
              <Pager
                summary={`Page ${formatCount(page)}`}
                page={page}
                hasMore={has_more}
                onTurn={(next) => void setParams({ page: next })}
              />
            )}
          </div>
        )}
      </Loaded>
    </Card>
  );
}
