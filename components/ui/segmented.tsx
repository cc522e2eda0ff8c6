import type { ReactNode } from 'react';
import type { Option } from './fields';

interface SegmentedProps<T extends string> {
  label: string;
  value: T;
  options: readonly Option<T>[];
  onChange: (value: T) => void;
}

export function Segmented<T extends string>({
  label,
  value,
  options,
  onChange,
}: SegmentedProps<T>): ReactNode {
  return (
    <div
      role="group"
      aria-label={label}
      className="bg-subtle inline-flex h-8 max-w-full rounded-md border p-0.5"
    >
      {options.map((option) => (
        <button
          key={option.value}
          type="button"
          aria-pressed={option.value === value}
          onClick={() => onChange(option.value)}
          className="text-muted hover:text-ink aria-pressed:bg-surface aria-pressed:text-ink aria-pressed:ring-line truncate rounded-sm px-2.5 text-xs font-medium aria-pressed:shadow-xs aria-pressed:ring"
        >
          {option.label}
        </button>
      ))}
    </div>
  );
}
