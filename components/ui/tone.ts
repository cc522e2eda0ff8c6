/** Colour means status and nothing else. These five are all the colours there are. */
export type Tone = 'good' | 'bad' | 'warn' | 'busy' | 'idle';

export const TONE_TEXT: Record<Tone, string> = {
  good: 'text-good',
  bad: 'text-bad',
  warn: 'text-warn',
  busy: 'text-busy',
  idle: 'text-muted',
};

export const TONE_FILL: Record<Tone, string> = {
  good: 'bg-good-soft',
  bad: 'bg-bad-soft',
  warn: 'bg-warn-soft',
  busy: 'bg-busy-soft',
  idle: 'bg-subtle',
};

/** For bars and lines, which need less contrast than text. */
export function toneMark(tone: Tone): string {
  return `var(--${tone}-mark)`;
}
