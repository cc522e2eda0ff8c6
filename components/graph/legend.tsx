import type { ReactNode } from 'react';
import type { Network } from './network';
import { LINE_STYLES, type LineLook } from './style';

const SQUARE = 'rounded-xs';
const ROUND = 'bg-subtle rounded-full';
const BUS_SHAPES = { Project: SQUARE, Bus: ROUND };
const JOB_SHAPES = { Project: 'bg-page h-4 w-7 rounded-sm', Job: SQUARE, Dataset: ROUND };

function looksOf({ lines, lineage }: Network): LineLook[] {
  if (lineage) return ['flow'];
  if (lines.some(({ change }) => change)) return ['same', 'added', 'removed', 'changed'];
  const usual: LineLook[] = ['used', 'declared', 'undeclared', 'side-channel'];
  return lines.some(({ kind }) => kind === 'dependency') ? [...usual, 'dependency'] : usual;
}

export function Legend({ network }: { network: Network }): ReactNode {
  return (
    <ul
      aria-label="Legend"
      className="text-muted flex flex-wrap gap-x-4 gap-y-1 border-t px-4 py-2.5 text-xs *:flex *:items-center *:gap-1.5"
    >
      {Object.entries(network.lineage ? JOB_SHAPES : BUS_SHAPES).map(([label, shape]) => (
        <li key={label}>
          <span className={`border-line-strong min-h-3 min-w-5 border ${shape}`} /> {label}
        </li>
      ))}
      {looksOf(network)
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
