import type { ReactNode } from 'react';
import { Name } from './text';

/** An address that a user wrote. Any scheme but http(s) could run code or open a program, so it stays text. */
export function WebLink({ url }: { url: string }): ReactNode {
  const name = <Name most={60}>{url}</Name>;
  if (!/^https?:\/\//i.test(url)) return name;
  return (
    <a
      href={url}
      target="_blank"
      rel="noopener noreferrer"
      className="decoration-line-strong rounded-xs underline underline-offset-3 hover:decoration-current"
    >
      {name}
    </a>
  );
}
