import { groupBy } from '../../../base/core/collections';
import type { Snapshot } from '../../../model/shapes/snapshots';

export type LineStyle = 'used' | 'declared' | 'undeclared' | 'side' | 'direct' | 'read' | 'write' | 'overlap';

export const LINE_NAMES: Record<LineStyle, string> = {
  used: 'declared and used',
  declared: 'declared only',
  undeclared: 'undeclared',
  side: 'side channel',
  direct: 'direct dependency',
  read: 'read',
  write: 'write',
  overlap: 'one lies inside the other',
};

export const LINES: Record<LineStyle, { colour: string; dashes: string; width: number }> = {
  used: { colour: '#475569', dashes: '', width: 1.5 },
  declared: { colour: '#94a3b8', dashes: '6 4', width: 1.5 },
  undeclared: { colour: '#dc2626', dashes: '2 3', width: 2.5 },
  side: { colour: '#d97706', dashes: '10 3 2 3', width: 2 },
  direct: { colour: '#2563eb', dashes: '16 4', width: 1.5 },
  read: { colour: '#475569', dashes: '', width: 1.5 },
  write: { colour: '#475569', dashes: '', width: 1.5 },
  overlap: { colour: '#94a3b8', dashes: '6 4', width: 1.5 },
};

export interface DrawnNode {
  id: string;
  label: string;
  kind: 'project' | 'bus' | 'job' | 'dataset';
  /** The label of the box around it. */
  cluster?: string;
}

/** A snapshot or the lineage as nodes and arrows. Node ids are generated, because a name may not be a valid id in every format. */
export interface Drawing {
  nodes: DrawnNode[];
  arrows: { from: string; to: string; style: LineStyle }[];
}

/** Data is drawn round, and what works on it square. */
export function isData({ kind }: DrawnNode): boolean {
  return kind === 'bus' || kind === 'dataset';
}

/** The lines that declare the nodes, with those of each cluster indented between its opening and its closing. */
export function declareNodes(
  nodes: readonly DrawnNode[],
  declare: (node: DrawnNode) => string,
  enclose: (label: string, index: number) => [open: string, close: string],
): string[] {
  return [...groupBy(nodes, ({ cluster }) => cluster)].flatMap(([label, members], index) => {
    const lines = members.map((node) => `  ${declare(node)}`);
    if (label === undefined) return lines;
    const [open, close] = enclose(label, index);
    return [open, ...lines, close].map((line) => `  ${line}`);
  });
}

export function toDrawing({ projects, buses, edges, dependencies, side_channels }: Snapshot): Drawing {
  const nodes = new Map<string, DrawnNode>();
  const idOf = (kind: 'project' | 'bus', label: string): string => {
    const node = nodes.get(`${kind} ${label}`) ?? { id: `${kind.charAt(0)}${nodes.size}`, label, kind };
    nodes.set(`${kind} ${label}`, node);
    return node.id;
  };
  for (const { project_id } of projects) idOf('project', project_id);
  for (const { bus } of buses) idOf('bus', bus);
  const arrow = (
    direction: 'read' | 'write',
    project: string,
    other: string,
    style: LineStyle,
  ): Drawing['arrows'][number] =>
    direction === 'write'
      ? { from: idOf('project', project), to: other, style }
      : { from: other, to: idOf('project', project), style };
  const arrows = [
    ...edges.map(({ project_id, bus, direction, declared, observed }) =>
      arrow(
        direction,
        project_id,
        idOf('bus', bus),
        !declared ? 'undeclared' : observed ? 'used' : 'declared',
      ),
    ),
    ...dependencies.map(({ project_id, depends_on }) =>
      arrow('read', project_id, idOf('project', depends_on), 'direct'),
    ),
    ...side_channels.map(({ project_id, other_project, direction }) =>
      arrow(direction, project_id, idOf('project', other_project), 'side'),
    ),
  ];
  return { nodes: [...nodes.values()], arrows };
}
