import clsx from 'clsx';
import { Menu, Radio, Unplug, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Progress, ServerStatus } from '@/lib/shapes/overview';
import { IconButton } from '../ui/button';
import { formatCount } from '../ui/format';
import { Link, TextLink } from '../ui/link';
import { Badge, Signal } from '../ui/status';
import { Text } from '../ui/text';
import { Ago } from '../ui/time';
import { findingsHref } from '../url/search-params';
import { SearchButton } from '../search/search-button';
import { Navigation } from './navigation';
import { SignOut } from './sign-out';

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

function Work({ progress: { task, done, total } }: { progress: Progress }): ReactNode {
  return (
    <label className="text-ink user-text block">
      <Text>{task}</Text>: {formatCount(done)}
      {total !== null && ` of ${formatCount(total)}`}
      <progress
        value={total ? done : undefined}
        max={total ?? undefined}
        className="accent-busy block h-2 w-full"
      />
    </label>
  );
}

function Pulse({ status, connected }: { status: ServerStatus; connected: boolean }): ReactNode {
  return (
    <div className="text-muted mt-auto space-y-1.5 border-t px-4.5 py-3 text-xs">
      {status.progress && <Work progress={status.progress} />}
      <p className="flex justify-between">
        {connected ? (
          <Signal label="Live" icon={Radio} tone="good" />
        ) : (
          <Signal label="Disconnected" icon={Unplug} tone="bad" />
        )}
        <span>v{status.version}</span>
      </p>
      <p>
        Sources read <Ago time={status.last_scan_at} otherwise="not yet" />
      </p>
      {status.quarantined > 0 && (
        <p>
          <TextLink href={findingsHref({ view: 'quarantine' })}>
            {formatCount(status.quarantined)} in quarantine
          </TextLink>
        </p>
      )}
      {status.access.signed_in && <SignOut access={status.access} />}
    </div>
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
  return (
    <header
      onKeyDown={(event) => event.key === 'Escape' && setOpen(false)}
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
          <SearchButton onNavigate={() => setOpen(false)} />
          <span className="md:hidden">
            <IconButton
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
