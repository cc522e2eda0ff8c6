import type { Queries } from '../../db/store';
import type { PlacedRun } from '../runs/place';
import { internNames, type Name, type NameIds } from './names';

/** The integer keys of all that some runs name. */
export interface Keys {
  projects: NameIds;
  jobs: NameIds;
  buses: NameIds;
  items: NameIds;
  paths: NameIds;
}

/** `resolve` is `internNames` inside a write, and `lookUpNames` for a reader. */
export async function keysOf(q: Queries, runs: readonly PlacedRun[], resolve = internNames): Promise<Keys> {
  const pointers = runs.flatMap((run) => [...run.reads, ...run.writes]);
  const projects = await resolve(
    q,
    'projects',
    runs.map((run) => run.project),
  );
  const buses = await resolve(
    q,
    'buses',
    pointers.flatMap(({ bus }) => bus ?? []),
  );
  const jobs = await resolve(
    q,
    'jobs',
    runs.map((run): Name => [projects.find(run.project) ?? 0, run.job]),
  );
  const items = await resolve(
    q,
    'items',
    pointers.flatMap(({ bus, written }): Name[] =>
      bus && written.itemId ? [[buses.find(bus) ?? 0, written.itemId]] : [],
    ),
  );
  const paths = await resolve(
    q,
    'paths',
    pointers.flatMap(({ pathKey }) => pathKey ?? []),
  );
  return { projects, jobs, buses, items, paths };
}
