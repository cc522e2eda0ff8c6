import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode, type Ref } from 'react';
import { CardNote } from '../ui/card';
import { FIELD } from '../ui/fields';
import { formatCount } from '../ui/format';
import { byUrgency } from './health';
import type { Network, NetworkNode } from './network';
import { NODE_ROW, NodeLabel } from './node-list';

const BUS_WORDS = { one: 'project or bus', all: 'Projects and buses' };
const JOB_WORDS = { one: 'job, dataset or project', all: 'Jobs, datasets and projects' };
const MOST_MATCHES = 8;

/** The shortest first, so that an exact name is never left out. With no text, those in trouble. */
function findNodes({ nodes }: Network, text: string): NetworkNode[] {
  const wanted = text.trim().toLowerCase();
  return [...nodes.values()]
    .filter(({ name }) => name.toLowerCase().includes(wanted))
    .sort((a, b) => (wanted ? a.name.length - b.name.length : byUrgency(a, b)));
}

interface NodeSearchProps {
  ref: Ref<HTMLInputElement>;
  network: Network;
  search: string;
  onSearch: (search: string) => void;
  onSelect: (id: string) => void;
}

export function NodeSearch({ ref, network, search, onSearch, onSelect }: NodeSearchProps): ReactNode {
  const [isOpen, setOpen] = useState(search !== '');
  const words = network.lineage ? JOB_WORDS : BUS_WORDS;
  const found = isOpen ? findNodes(network, search) : [];

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'ArrowDown' || event.key === 'Enter') setOpen(true);
    if (event.key !== 'Escape' || !isOpen) return;
    event.stopPropagation();
    setOpen(false);
  }

  function pick(id: string): void {
    setOpen(false);
    onSelect(id);
  }

  return (
    <Command
      role="search"
      label={`Find a ${words.one}`}
      shouldFilter={false}
      vimBindings={false}
      loop
      className="relative w-full sm:w-60"
    >
      <Search aria-hidden className="text-muted pointer-events-none absolute top-2.25 left-2.5 size-3.5" />
      <Command.Input
        asChild
        value={search}
        onValueChange={(text) => {
          setOpen(true);
          onSearch(text);
        }}
      >
        {/* eslint-disable-next-line jsx-a11y/role-supports-aria-props -- cmdk makes it a combobox, and would call it always expanded */}
        <input
          ref={ref}
          placeholder={`Find a ${words.one}`}
          aria-expanded={isOpen}
          onClick={() => setOpen(true)}
          onBlur={() => setOpen(false)}
          onKeyDown={onKeyDown}
          className={`${FIELD} placeholder:text-muted pr-2 pl-8`}
        />
      </Command.Input>
      <div
        hidden={!isOpen}
        // Or the field would lose the focus, and close the list under the pointer.
        onMouseDown={(event) => event.preventDefault()}
        className="bg-surface absolute top-9 z-20 w-full rounded-md border py-1 shadow-lg sm:w-80"
      >
        <Command.List label={words.all}>
          {found.slice(0, MOST_MATCHES).map((node) => (
            <Command.Item
              key={node.id}
              value={JSON.stringify(node.id)}
              onSelect={() => pick(node.id)}
              className={`${NODE_ROW} aria-selected:bg-subtle cursor-pointer`}
            >
              <NodeLabel node={node} usual={network.lineage ? 'job' : 'project'} />
            </Command.Item>
          ))}
        </Command.List>
        {found.length === 0 && <CardNote>No {words.one} matches.</CardNote>}
        {found.length > MOST_MATCHES && (
          <CardNote>and {formatCount(found.length - MOST_MATCHES)} more</CardNote>
        )}
      </div>
    </Command>
  );
}
