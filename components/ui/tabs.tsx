import { useEffect, useRef, type ReactNode } from 'react';
import { Link } from './link';

export interface Tab {
  href: string;
  label: ReactNode;
  current: boolean;
}

/** Each tab is an address, so these are links, and they scroll sideways where they do not fit. */
export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  const strip = useRef<HTMLElement>(null);
  const current = tabs.findIndex((tab) => tab.current);

  // Not scrollIntoView, which would also move the page.
  useEffect(() => {
    const tab = strip.current?.children[current];
    if (!strip.current || !(tab instanceof HTMLElement)) return;
    strip.current.scrollLeft = tab.offsetLeft - (strip.current.clientWidth - tab.offsetWidth) / 2;
  }, [current]);

  return (
    <nav
      ref={strip}
      aria-label={label}
      className="relative flex shrink-0 overflow-x-auto shadow-[inset_0_-1px_var(--line)]"
    >
      {tabs.map((tab, index) => (
        <Link
          key={index}
          href={tab.href}
          scroll={false}
          aria-current={tab.current ? 'page' : undefined}
          className="text-muted hover:text-ink aria-[current]:border-ink aria-[current]:text-ink flex h-9 shrink-0 items-center gap-1 sm:gap-1.5 border-b-2 border-transparent px-1.5 sm:px-2.5 font-medium whitespace-nowrap -outline-offset-2"
        >
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}
