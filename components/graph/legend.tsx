import type { ReactNode } from 'react';
import type { Line } from './network';
import { LINE_STYLES, type LineLook } from './style';

function looksOf(lines: Line[]): LineLook[] {
  if (lines.some(({ change }) => change)) return ['same', 'added', 'removed', 'changed'];
  const usual: LineLook[] = ['used', 'declared', 'undeclared', 'side-channel'];
  return lines.some(({ kind }) => kind === 'dependency') ? [...usual, 'dependency'] : usual;
}

export function Legend({ lines }: { lines: Line[] }): ReactNode {
  return (
    <ul
      aria-label="Legend"
      className="text-muted flex flex-wrap gap-x-4 gap-y-1 border-t px-4 py-2.5 text-xs *:flex *:items-center *:gap-1.5"
    >
      <li>
        <span className="border-line-strong h-3 w-5 rounded-xs border" /> Project
      </li>
      <li>
        <span className="border-line-strong bg-subtle h-3 w-5 rounded-full border" /> Bus
      </li>
      {looksOf(lines)
        .map((look) => LINE_STYLES[look])
        .map(({ label, color, dash }) => (
          <li key={label}>
            <svg aria-hidden width="28" height="8">
              <path
                d="M0 4h28"
                stroke={`var(${color})`}
                strokeWidth="2"
                strokeDasharray={dash.join(' ') || undefined}
              />
            </svg>
            {label}
          </li>
        ))}
    </ul>
  );
}
