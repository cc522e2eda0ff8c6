import { visible } from '../../../base/text/markup';
import { declareNodes, isData, LINE_NAMES, LINES, type Drawing, type LineStyle } from './drawing';

const STYLES: Record<LineStyle, string> = {
  used: 'solid',
  declared: 'dashed',
  undeclared: '"dotted,bold"',
  side: '"dashed,bold"',
  direct: 'solid',
  read: 'solid',
  write: 'solid',
  overlap: 'dashed',
};

// Graphviz reads entities and backslash escapes inside a label.
function quote(text: string): string {
  return `"${visible(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
}

export function toDot({ nodes, arrows }: Drawing): string {
  return [
    'digraph busmatrix {',
    '  rankdir=LR;',
    '  node [fontname="Helvetica", fontsize=11];',
    ...declareNodes(
      nodes,
      (node) =>
        `${node.id} [label=${quote(node.label)}, ${isData(node) ? 'shape=box, style="rounded,filled", fillcolor="#e2e8f0"' : 'shape=box'}];`,
      (label, index) => [
        `subgraph cluster_${index} { label=${quote(label)}; labeljust=l; fontname="Helvetica"; color="#94a3b8";`,
        '}',
      ],
    ),
    ...arrows.map(
      ({ from, to, style }) =>
        `  ${from} -> ${to} [style=${STYLES[style]}, color="${LINES[style].colour}", tooltip="${LINE_NAMES[style]}"];`,
    ),
    '}\n',
  ].join('\n');
}
