import { visible } from '../../../base/text/markup';
import { declareNodes, isData, type Drawing, type LineStyle } from './drawing';

const ARROWS: Record<LineStyle, string> = {
  used: '-->',
  declared: '-.->',
  undeclared: '==>|undeclared|',
  side: '-.->|side channel|',
  direct: '-->|needed by|',
  read: '-->',
  write: '-->',
  overlap: '-.->|overlaps|',
};

// Even a quoted label may hold HTML, Markdown, icons, maths or a directive, so only plain characters stay as they are.
function quote(text: string): string {
  const escaped = visible(text).replace(
    /[^\p{L}\p{N} ._/-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[ -]|(?<=^\d+)\.(?= )| (?=(?:TB|TD|BT|RL|LR))/gu,
    (char) => `#${char.codePointAt(0)};`,
  );
  return `"${escaped}"`;
}

export function toMermaid({ nodes, arrows }: Drawing): string {
  return [
    'flowchart LR',
    ...declareNodes(
      nodes,
      (node) => node.id + (isData(node) ? `([${quote(node.label)}])` : `[${quote(node.label)}]`),
      (label, index) => [`subgraph c${index}[${quote(label)}]`, 'end'],
    ),
    ...arrows.map(({ from, to, style }) => `  ${from} ${ARROWS[style]} ${to}`),
    '',
  ].join('\n');
}
