import type { ReactNode } from 'react';
import { CardNote } from '../ui/card';
import { SearchField } from '../ui/fields';
import { formatCount } from '../ui/format';
import type { Network } from './network';
import { NodeList } from './node-list';

const MOST_MATCHES = 8;

interface NodeSearchProps {
  network: Network;
  search: string;
  onSearch: (search: string) => void;
  onSelect: (id: string) => void;
}

export function NodeSearch({ network, search, onSearch, onSelect }: NodeSearchProps): ReactNode {
  const wanted = search.toLowerCase();
  // The shortest first, so that an exact name is never among those left out.
  const found = [...network.nodes.values()]
    .filter(({ name }) => name.toLowerCase().includes(wanted))
    .sort((a, b) => a.name.length - b.name.length);
  return (
    <div role="search" className="relative w-full sm:w-auto">
      <SearchField label="Find a project or bus" value={search} onChange={onSearch} />
      {search && (
        <div className="bg-surface absolute top-9 z-20 w-full rounded-md border py-1 shadow-lg sm:w-80">
          <NodeList nodes={found.slice(0, MOST_MATCHES)} onSelect={onSelect} />
          {found.length === 0 && <CardNote>No project or bus matches.</CardNote>}
          {found.length > MOST_MATCHES && (
            <CardNote>and {formatCount(found.length - MOST_MATCHES)} more</CardNote>
          )}
        </div>
      )}
    </div>
  );
}
