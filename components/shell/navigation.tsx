import {
  Boxes,
  ChartGantt,
  ChartScatter,
  FileBraces,
  Gauge,
  Grid3x3,
  History,
  LayoutDashboard,
  Rows3,
  ShieldAlert,
  Waypoints,
  Workflow,
  type LucideIcon,
} from 'lucide-react';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { Link } from '../ui/link';
import { runsHref, useWindow, windowHref } from '../url/search-params';

interface Destination {
  label: string;
  icon: LucideIcon;
  /** The first segments of the paths that belong to it. */
  sections: string[];
  href: (since: string) => string;
}

export const DESTINATIONS: Destination[] = [
  { label: 'Overview', icon: LayoutDashboard, sections: [''], href: (since) => windowHref('/', since) },
  { label: 'Timeline', icon: ChartGantt, sections: ['timeline'], href: () => '/timeline' },
  { label: 'Jobs', icon: Workflow, sections: ['jobs', 'job', 'provenance'], href: () => '/jobs' },
  {
    label: 'Buses',
    icon: Rows3,
    sections: ['buses', 'runs'],
    href: (since) => runsHref({ since }),
  },
  { label: 'Graph', icon: Waypoints, sections: ['graph'], href: () => '/graph' },
  { label: 'Matrix', icon: Grid3x3, sections: ['matrix'], href: () => '/matrix' },
  {
    label: 'Bottlenecks',
    icon: Gauge,
    sections: ['bottlenecks'],
    href: (since) => windowHref('/bottlenecks', since),
  },
  { label: 'Findings', icon: ShieldAlert, sections: ['findings'], href: () => '/findings' },
  { label: 'Projects', icon: Boxes, sections: ['projects'], href: () => '/projects' },
  { label: 'Contracts', icon: FileBraces, sections: ['contracts'], href: () => '/contracts' },
  {
    label: 'Analytics',
    icon: ChartScatter,
    sections: ['analytics'],
    href: (since) => windowHref('/analytics', since),
  },
  { label: 'Snapshots', icon: History, sections: ['snapshots'], href: () => '/snapshots' },
];

export function Navigation({ onNavigate }: { onNavigate: () => void }): ReactNode {
  const section = usePathname().split('/')[1] ?? '';
  const [since] = useWindow();
  return (
    <nav aria-label="Main" className="space-y-0.5 p-2">
      {DESTINATIONS.map(({ label, icon: Icon, sections, href }) => (
        <Link
          key={label}
          href={href(since)}
          onClick={onNavigate}
          aria-current={sections.includes(section) ? 'page' : undefined}
          className="text-muted hover:text-ink aria-[current]:bg-subtle aria-[current]:text-ink flex h-10 items-center gap-2.5 rounded-md px-2.5 font-medium md:h-8"
        >
          <Icon aria-hidden className="size-4" />
          {label}
        </Link>
      ))}
    </nav>
  );
}
