import clsx from 'clsx';
import { ChevronDown, Search, X } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { Button } from './button';
import { shortenMiddle, visible } from './format';

export const FIELD = 'bg-surface h-8 w-full rounded-md border';
const TYPING_PAUSE_MS = 300;

export interface Option<T extends string = string> {
  value: T;
  label: string;
}

export function optionsOf(values: readonly string[]): Option[] {
  return values.map((value) => ({ value, label: value }));
}

interface FieldProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

/** A filter. `any` names the empty choice. */
export function Select({
  label,
  value,
  onChange,
  any,
  options,
  wide = false,
}: FieldProps & { any: string; options: Option[]; wide?: boolean }): ReactNode {
  // A link may carry a value that the list lacks, and the filter in force must still show.
  const listed = value === '' || options.some((option) => option.value === value);
  return (
    <span className={clsx('relative grow basis-32 sm:grow-0 sm:basis-auto', wide ? 'sm:w-56' : 'sm:w-40')}>
      <select
        aria-label={label}
        value={value}
        onChange={(event) => onChange(event.target.value)}
        className={clsx(
          FIELD,
          'appearance-none truncate pr-7 pl-2.5',
          value ? 'border-line-strong' : 'text-muted',
        )}
      >
        <option value="">{any}</option>
        {[...(listed ? [] : optionsOf([value])), ...options].map((option) => (
          <option key={option.value} value={option.value}>
            {shortenMiddle(visible(option.label), 60)}
          </option>
        ))}
      </select>
      <ChevronDown
        aria-hidden
        className="text-muted pointer-events-none absolute top-2.25 right-2 size-3.5"
      />
    </span>
  );
}

/** Reports after a pause in typing or on Enter, so that Back does not undo one letter at a time. */
export function SearchField({ label, value, onChange }: FieldProps): ReactNode {
  const [draft, setDraft] = useState(value);
  const [seen, setSeen] = useState(value);
  if (value !== seen) {
    setSeen(value);
    setDraft(value);
  }
  const report = useEffectEvent(onChange);
  useEffect(() => {
    if (draft === value) return;
    const timer = setTimeout(() => report(draft), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft, value]);

  return (
    <span className="relative block w-full sm:w-60">
      <Search aria-hidden className="text-muted pointer-events-none absolute top-2.25 left-2.5 size-3.5" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={draft}
        spellCheck={false}
        autoComplete="off"
        onChange={(event) => setDraft(event.target.value)}
        onKeyDown={(event) => event.key === 'Enter' && draft !== value && onChange(draft)}
        className={clsx(FIELD, 'placeholder:text-muted pr-2 pl-8')}
      />
    </span>
  );
}

/** A value that is no bare date leaves the field empty. */
export function DateField({ label, value, onChange }: FieldProps): ReactNode {
  const date = /^\d{4}-\d\d-\d\d$/.test(value) ? value : '';
  const [draft, setDraft] = useState(date);
  const [seen, setSeen] = useState(value);
  if (value !== seen) {
    setSeen(value);
    setDraft(date);
  }
  return (
    <span className="w-34 shrink-0">
      <input
        type="date"
        aria-label={label}
        value={draft}
        min="1970-01-01"
        max="9999-12-31"
        onChange={({ target }) => {
          setDraft(target.value);
          // A year that is being typed passes through 0002, 0020 and 0202.
          if (target.value && target.validity.valid) onChange(target.value);
        }}
        className={clsx(FIELD, 'px-2', !draft && 'text-muted')}
      />
    </span>
  );
}

/** A filter that a link has set and that has no field of its own. */
export function FilterChip({ label, onRemove }: { label: string; onRemove: () => void }): ReactNode {
  return (
    <Button aria-label={`Remove the filter ${label}`} title={label} onClick={onRemove} className="max-w-full">
      <span className="truncate">{label}</span>
      <X aria-hidden className="shrink-0" />
    </Button>
  );
}
