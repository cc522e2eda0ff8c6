import { ChevronRight } from 'lucide-react';
import { Fragment, useState, type ReactNode } from 'react';
import { Rows, type RowsProps } from './card';
import { formatCount } from './format';
import { Table, type TableProps } from './table';

export function Disclosure({ summary, children }: { summary: ReactNode; children: ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <details className="group" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary className="text-muted hover:text-ink flex list-none gap-1 rounded-sm [&::-webkit-details-marker]:hidden">
        <ChevronRight aria-hidden className="mt-0.75 size-3.5 shrink-0 group-open:rotate-90" />
        <span className="user-text">{summary}</span>
      </summary>
      {open && <div className="mt-2">{children}</div>}
    </details>
  );
}

const STEP = 100;

interface CapProps<T> {
  items: readonly T[];
  /** How many items are drawn until the user asks for more. */
  most: number;
}

interface Cap<T> {
  visible: readonly T[];
  hidden: number;
  showMore: () => void;
}

function useCap<T>(items: readonly T[], most: number): Cap<T> {
  const [count, setCount] = useState(most);
  const visible = items.slice(0, count);
  return { visible, hidden: items.length - visible.length, showMore: () => setCount(count + STEP) };
}

interface CappedProps<T> extends CapProps<T> {
  children: (visible: readonly T[]) => ReactNode;
}

/** Draws the start of a list that may hold thousands, and more on request. Most lists want `CappedRows` or `CappedTable`. */
export function Capped<T>({ items, most, children }: CappedProps<T>): ReactNode {
  const { visible, hidden, showMore } = useCap(items, most);
  return (
    <>
      {children(visible)}
      {hidden > 0 && (
        <button
          type="button"
          onClick={showMore}
          className="text-muted hover:bg-page hover:text-ink w-full border-t px-4 py-2 text-left text-xs font-medium -outline-offset-2"
        >
          {hidden > STEP ? `Show ${STEP} more of ${formatCount(hidden)}` : `Show ${hidden} more`}
        </button>
      )}
    </>
  );
}

interface CappedRowsProps<T> extends CapProps<T>, Omit<RowsProps, 'children'> {
  /** The position by default. With an id, a row keeps its state when a refresh reorders the list. */
  keyOf?: (item: T) => string | number;
  /** Draws one `<li>`. */
  children: (item: T, index: number) => ReactNode;
}

export function CappedRows<T>({ items, most, keyOf, children, ...list }: CappedRowsProps<T>): ReactNode {
  return (
    <Capped items={items} most={most}>
      {(visible) => (
        <Rows {...list}>
          {visible.map((item, index) => (
            <Fragment key={keyOf?.(item) ?? index}>{children(item, index)}</Fragment>
          ))}
        </Rows>
      )}
    </Capped>
  );
}

export function CappedTable<T>({
  rows,
  most,
  ...table
}: TableProps<T> & Pick<CapProps<T>, 'most'>): ReactNode {
  return (
    <Capped items={rows} most={most}>
      {(visible) => <Table {...table} rows={visible} />}
    </Capped>
  );
}

interface InlineListProps<T> extends CapProps<T> {
  /** Items that have their own outline need no comma. */
  separator?: string;
  children: (item: T) => ReactNode;
}

/** "a, b, c and 4 more", where the last part shows the rest. */
export function InlineList<T>({ items, most, separator = ', ', children }: InlineListProps<T>): ReactNode {
  const { visible, hidden, showMore } = useCap(items, most);
  return (
    <>
      {visible.map((item, index) => (
        <span key={index}>
          {index > 0 && separator}
          {children(item)}
        </span>
      ))}
      {hidden > 0 && (
        <>
          {' and '}
          <button
            type="button"
            onClick={showMore}
            className="decoration-line-strong underline decoration-dotted underline-offset-3"
          >
            {formatCount(hidden)} more
          </button>
        </>
      )}
    </>
  );
}
