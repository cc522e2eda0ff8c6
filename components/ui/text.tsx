import clsx from 'clsx';
import { Fragment, type ReactNode } from 'react';
import { escapeUnseen, shortenMiddle, UNSEEN, visible } from './format';

const MOST_MARKS = 200;

/** Text that a user or producer wrote, with its control characters drawn. */
export function Text({ children }: { children: string }): ReactNode {
  const parts = children.split(UNSEEN);
  // Binary output would otherwise make an element of every byte.
  if (parts.length > 2 * MOST_MARKS) return visible(children);
  return parts.map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <span
        key={index}
        title="Control character"
        className="bg-subtle text-muted mx-px rounded-sm border px-0.5 font-mono text-[0.85em] font-normal"
      >
        {escapeUnseen(part)}
      </span>
    ),
  );
}

const AFTER_SEPARATOR = /(?<=[_/.])(?![_/.])/;
/** A shorter word reads better when it moves to the next line whole. */
const LONG_WORD = /(\S{18,})/;

/** A name or path that wraps after `_`, `/` and `.` first. A `<wbr>` adds nothing to copied text. */
export function Breakable({ children }: { children: string }): ReactNode {
  const parts = children
    .split(LONG_WORD)
    .flatMap((part, index) => (index % 2 === 0 ? part : part.split(AFTER_SEPARATOR)))
    .filter(Boolean);
  if (parts.length > MOST_MARKS) return <Text>{children}</Text>;
  return parts.map((part, index) => (
    <Fragment key={index}>
      {index > 0 && <wbr />}
      <Text>{part}</Text>
    </Fragment>
  ));
}

interface NameProps {
  children: string;
  most?: number;
  mono?: boolean;
}

/** An id, shortened in the middle, and whole on hover. */
export function Name({ children, most = 48, mono = false }: NameProps): ReactNode {
  const shown = shortenMiddle(children, most);
  return (
    <span
      title={shown === children ? undefined : visible(children)}
      className={clsx('user-text', mono && 'font-mono text-xs')}
    >
      {mono ? <Breakable>{shown}</Breakable> : <Text>{shown}</Text>}
    </span>
  );
}

const KEPT_END = 8;

/** An id on one line. Where that is too short it loses its middle, as ids tend to differ at the end. */
export function OneLine({ children }: { children: string }): ReactNode {
  const characters = [...visible(children)];
  return (
    <span title={characters.join('')} className="flex whitespace-pre">
      <span className="overflow-hidden text-ellipsis">{characters.slice(0, -KEPT_END).join('')}</span>
      <span>{characters.slice(-KEPT_END).join('')}</span>
    </span>
  );
}

export function Muted({ children }: { children: ReactNode }): ReactNode {
  return <span className="text-muted font-normal">{children}</span>;
}
