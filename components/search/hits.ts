import { isPresent, unique } from '@/lib/base/core/collections';
import type { ServerStatus } from '@/lib/model/shapes/overview';
import type { SearchResult } from '@/lib/model/shapes/triage';
import { Boxes, FileText, Rows3, Workflow, type LucideIcon } from 'lucide-react';
import { DESTINATIONS } from '../shell/navigation';
import { STATUS_LOOKS } from '../ui/status';
import type { Tone } from '../ui/tone';
import { busHref, jobHref, projectHref, provenanceHref, runHref } from '../url/search-params';

export interface Hit {
  group: string;
  name: string;
  href: string;
  icon: LucideIcon;
  tone?: Tone;
  detail?: string | null;
}

export function screenHits(text: string, since: string): Hit[] {
  return DESTINATIONS.filter(({ label }) => label.toLowerCase().includes(text.toLowerCase())).map(
    ({ label, icon, href }) => ({ group: 'Screens', name: label, icon, href: href(since) }),
  );
}

const MOST_BUSES = 8;

/** Unlisted buses may fill all of the server's few results, so without them the listed ones are searched here. */
export function amongListedBuses(found: SearchResult, text: string, status?: ServerStatus): SearchResult {
  if (!status || status.listed_buses.length === status.buses.length) return found;
  const listed = status.listed_buses.filter((bus) => bus.includes(text.toLowerCase()));
  const closestFirst = unique([...found.buses.filter((bus) => listed.includes(bus)), ...listed]);
  return { ...found, buses: closestFirst.slice(0, MOST_BUSES) };
}

export function dataHits({ projects, jobs, buses, runs, items }: SearchResult): Hit[] {
  return [
    ...projects.map(({ project_id, title }) => ({
      group: 'Projects',
      name: project_id,
      detail: title,
      icon: Boxes,
      href: projectHref(project_id),
    })),
    ...jobs.map((job) => ({
      group: 'Jobs',
      name: job.job,
      detail: job.project_id,
      icon: Workflow,
      href: jobHref(job),
    })),
    ...buses.map((bus) => ({ group: 'Buses', name: bus, icon: Rows3, href: busHref(bus) })),
    ...runs.map(({ id, run_id, project_id, status }) => {
      const { icon, tone, label } = STATUS_LOOKS[status];
      return {
        group: 'Runs',
        name: run_id,
        detail: `${project_id} · ${label}`,
        icon,
        tone,
        href: runHref(id),
      };
    }),
    ...items.map((item) => ({
      group: 'Items',
      name: item.name,
      detail: [item.bus, item.run?.project_id].filter(isPresent).join(' · '),
      icon: FileText,
      href: provenanceHref({ name: item.name, bus: item.bus, project_id: item.project_id }),
    })),
  ];
}
