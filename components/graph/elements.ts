import type { ElementDefinition } from 'cytoscape';
import { formatCount, shortenMiddle, visible } from '../ui/format';
import type { PictureNode } from './job-picture';
import { nodeId } from './network';

const LONGEST_LABEL = 26;
const SHORTEST_TAIL = 12;
const CHARACTER_WIDTH = 7.9;
const NODE_PADDING = 18;

/** Datasets tend to begin alike, with a host or a folder, so the label is the fewest last segments that say enough. */
function lastSegments(name: string): string {
  const segments = name.split(/(?<=\/)(?=[^/])/);
  let tail = '';
  while (tail.length < SHORTEST_TAIL && segments.length > 0) tail = segments.pop() + tail;
  return tail;
}

function labelOf({ kind, name }: PictureNode): string {
  const text = visible(name).replace(/\s/g, ' ');
  return shortenMiddle(kind === 'dataset' ? lastSegments(text) : text, LONGEST_LABEL);
}

export function nodeData(node: PictureNode): ElementDefinition['data'] {
  const { id, kind, project, health, change, more } = node;
  const lines = [labelOf(node)];
  if (change) lines.push(shortenMiddle(visible(change.label), LONGEST_LABEL));
  else if (more) lines.push(`and ${formatCount(more)} more`);
  else if (health && health.tone !== 'good') lines.push(health.label);
  const width = Math.max(...lines.map((text) => text.length)) * CHARACTER_WIDTH + NODE_PADDING;
  return {
    id,
    kind,
    label: lines.join('\n'),
    tone: health?.tone ?? 'none',
    mark: health?.mark ?? health?.tone ?? 'none',
    change: change?.kind ?? 'same',
    width,
    height: 20 + 17 * lines.length,
    ...(project !== undefined && { cluster: nodeId('project', project) }),
  };
}

/** A project's box around its jobs. The layout gives it its size. */
export function clusterData(node: PictureNode): ElementDefinition['data'] {
  const label = labelOf(node);
  return { id: node.id, kind: 'cluster', label, change: 'same', labelWidth: label.length * CHARACTER_WIDTH };
}
