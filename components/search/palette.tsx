import { groupBy } from '@/lib/base/core/collections';
import type { ServerStatus } from '@/lib/model/shapes/overview';
import clsx from 'clsx';
import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { useSearch } from '../api/queries';
import { Name, Text } from '../ui/text';
import { TONE_TEXT } from '../ui/tone';
import { useWindow } from '../url/search-params';
import { amongListedBuses, dataHits, screenHits, type Hit } from './hits';

const TYPING_PAUSE_MS = 150;
const LONGEST_SEARCH = 500;

function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

function keyOf({ group, href, name }: Hit): string {
  return JSON.stringify([group, href, name]);
}

function HitRow({ hit, onPick }: { hit: Hit; onPick: (href: string) => void }): ReactNode {
  const { icon: Icon, tone = 'idle', name, detail, href } = hit;
  return (
    <Command.Item
      value={keyOf(hit)}
      onSelect={() => onPick(href)}
      className="aria-selected:bg-subtle flex min-h-8 cursor-pointer items-center gap-2.5 rounded-md px-2.5 py-1"
    >
      <Icon aria-hidden className={clsx('size-3.5 shrink-0', TONE_TEXT[tone])} />
      <Name most={56}>{name}</Name>
      {detail && (
        <span className="text-muted ml-auto max-w-2/5 shrink-0 truncate text-xs">
          <Text>{detail}</Text>
        </span>
      )}
    </Command.Item>
  );
}

interface PaletteProps {
  status: ServerStatus | undefined;
  onPick: (href: string) => void;
}

export function Palette({ status, onPick }: PaletteProps): ReactNode {
  const [since] = useWindow();
  const [typed, setTyped] = useState('');
  const [chosen, setChosen] = useState('');
  const text = typed.trim();
  const settled = useSettled(text);
  const { data, error, isPending, isPlaceholderData } = useSearch(settled);
  const searching = text !== '' && (text !== settled || isPending || isPlaceholderData);
  // Hits for an earlier text are left out, or a quick Enter would open one of them.
  const hits = [
    ...screenHits(text, since),
    ...(data && text && !searching ? dataHits(amongListedBuses(data, text, status)) : []),
  ];
  const keys = hits.map(keyOf);
  const note = searching
    ? 'Searching…'
    : (error?.message ?? (hits.length === 0 && 'Nothing has that in its name.'));
  return (
    <Command
      label="Search"
      shouldFilter={false}
      vimBindings={false}
      loop
      value={keys.includes(chosen) ? chosen : (keys[0] ?? '')}
      onValueChange={setChosen}
    >
      <div className="flex items-center gap-2.5 border-b px-4">
        <Search aria-hidden className="text-muted size-4 shrink-0" />
        <Command.Input
          value={typed}
          onValueChange={setTyped}
          maxLength={LONGEST_SEARCH}
          placeholder="A project, job, bus, run, item or screen"
          className="placeholder:text-muted h-12 w-full text-[0.875rem] outline-none"
        />
      </div>
      <Command.List label="Results" className="h-[min(24rem,55dvh)] scroll-py-8 overflow-y-auto p-1.5">
        {[...groupBy(hits, ({ group }) => group)].map(([group, members]) => (
          <Command.Group
            key={group}
            value={group}
            heading={<span className="text-muted block px-2.5 pt-2 pb-1 text-xs font-medium">{group}</span>}
          >
            {members.map((hit) => (
              <HitRow key={keyOf(hit)} hit={hit} onPick={onPick} />
            ))}
          </Command.Group>
        ))}
      </Command.List>
      <p role="status" className="text-muted bg-page border-t px-4 py-2 text-xs">
        {note || 'Arrows move, Enter opens, Esc closes'}
      </p>
    </Command>
  );
}
