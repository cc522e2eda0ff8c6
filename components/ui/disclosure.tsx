import { ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatCount } from './format';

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

interface CappedProps<T> {
  items: readonly T[];
  most: number;
  children: (shown: readonly T[]) => ReactNode;
}

/** Draws the first of a list that may hold thousands, and more on request. */
export function Capped<T>({ items, most, children }: CappedProps<T>): ReactNode {
  const [count, setCount] = useState(most);
  const hidden = items.length - count;
  return (
    <>
      {children(items.slice(0, count))}
      {hidden > 0 && (
        <button
          type="button"
          onClick={() => setCount(count + STEP)}
          className="text-muted hover:bg-page hover:text-ink w-full border-t px-4 py-2 text-left text-xs font-medium -outline-offset-2"
        >
          {hidden > STEP ? `Show ${STEP} more of ${formatCount(hidden)}` : `Show ${hidden} more`}
        </button>
      )}
    </>
  );
}

interface InlineListProps<T> {
  items: readonly T[];
  most: number;
  children: (item: T) => ReactNode;
}

/** "a, b, c and 4 more", where the last part shows the rest. */
export function InlineList<T>({ items, most, children }: InlineListProps<T>): ReactNode {
  const [count, setCount] = useState(most);
  return (
    <>
      {items.slice(0, count).map((item, index) => (
        <span key={index}>
          {index > 0 && ', '}
          {children(item)}
        </span>
      ))}
      {items.length > count && (
        <>
          {' and '}
          <button
            type="button"
            onClick={() => setCount(count + STEP)}
            className="decoration-line-strong underline decoration-dotted underline-offset-3"
          >
            {formatCount(items.length - count)} more
          </button>
        </>
      )}
    </>
  );
}
