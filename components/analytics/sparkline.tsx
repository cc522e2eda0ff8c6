import type { ReactNode } from 'react';
import { formatScore } from './figures';

const [WIDTH, HEIGHT, EDGE] = [72, 22, 2];

/** Always from 0 to 100, so that rows can be compared. A day without data is a gap. */
export function Sparkline({ scores }: { scores: (number | null)[] }): ReactNode {
  const known = scores.filter((score) => score !== null);
  if (known.length === 0) return null;
  const path = scores.map((score, day) => {
    if (score === null) return '';
    const x = EDGE + (day * (WIDTH - 2 * EDGE)) / Math.max(1, scores.length - 1);
    const y = HEIGHT - EDGE - (score * (HEIGHT - 2 * EDGE)) / 100;
    return (scores[day - 1] ?? null) === null ? `M${x} ${y}h0` : `L${x} ${y}`;
  });
  return (
    <svg
      role="img"
      aria-label={`From ${formatScore(known[0] ?? 0)} to ${formatScore(known.at(-1) ?? 0)}`}
      width={WIDTH}
      height={HEIGHT}
    >
      <path d={`M0 ${HEIGHT - EDGE}H${WIDTH}`} stroke="var(--line)" />
      <path
        d={path.join('')}
        fill="none"
        stroke="var(--series-1)"
        strokeWidth="1.5"
        strokeLinecap="round"
        strokeLinejoin="round"
      />
    </svg>
  );
}
