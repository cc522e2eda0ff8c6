import type { ServerStatus } from '@/lib/model/shapes/overview';
import clsx from 'clsx';
import { Menu, X } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { SearchButton } from '../search/search-button';
import { IconButton } from '../ui/button';
import { Link } from '../ui/link';
import { Badge } from '../ui/status';
import { Text } from '../ui/text';
import { Navigation } from './navigation';
import { Pulse, Work } from './pulse';

function Logo(): ReactNode {
  return (
    <svg aria-hidden viewBox="0 0 24 24" className="size-7 shrink-0">
      <rect width="24" height="24" rx="6" className="fill-ink" />
      <g className="fill-surface stroke-surface" strokeWidth="1.4" strokeLinecap="round">
        <path d="M5 7h14M5 12h14M5 17h14" opacity=".5" />
        <circle cx="8" cy="7" r="1.3" />
        <circle cx="16" cy="12" r="1.3" />
        <circle cx="11" cy="17" r="1.3" />
      </g>
    </svg>
  );
}

export function Sidebar({
  status,
  connected,
}: {
  status: ServerStatus | undefined;
  connected: boolean;
}): ReactNode {
  const [open, setOpen] = useState(false);
  const toggle = useRef<HTMLButtonElement>(null);

  function dismiss(): void {
    setOpen(false);
    toggle.current?.focus();
  }

  return (
    <header
      onKeyDown={(event) => open && event.key === 'Escape' && dismiss()}
      className="bg-surface shrink-0 border-b md:w-52 md:border-r md:border-b-0"
    >
      <div className="flex flex-col md:sticky md:top-0 md:h-dvh">
        <div className="flex h-14 shrink-0 items-center gap-2 px-4 md:mt-4 md:h-auto md:flex-col md:items-stretch md:gap-3.5 md:px-2">
          <Link href="/" className="mr-auto flex max-w-full min-w-0 items-center gap-2.5 rounded-md md:px-2">
            <Logo />
            <span className="min-w-0">
              <span className="flex h-5 items-center gap-1.5 font-semibold tracking-tight">
                busmatrix{' '}
                {status?.sample && (
                  <span
                    title="A generated portfolio: none of these runs is real"
                    className="flex tracking-normal"
                  >
                    <Badge>Sample</Badge>
                  </span>
                )}
              </span>
              <span className="text-muted block h-4 truncate text-xs">
                {status && <Text>{status.name}</Text>}
              </span>
            </span>
          </Link>
          <SearchButton status={status} onNavigate={() => setOpen(false)} />
          <span className="md:hidden">
            <IconButton
              ref={toggle}
              icon={open ? X : Menu}
              label="Menu"
              aria-expanded={open}
              aria-controls="menu"
              onClick={() => setOpen(!open)}
            />
          </span>
        </div>
        {status?.progress && !open && (
          <div className="px-4 pb-2 text-xs md:hidden">
            <Work progress={status.progress} />
          </div>
        )}
        <div id="menu" className={clsx('grow flex-col overflow-y-auto md:flex', open ? 'flex' : 'hidden')}>
          <Navigation onNavigate={() => setOpen(false)} />
          {status && <Pulse status={status} connected={connected} />}
        </div>
      </div>
    </header>
  );
}
