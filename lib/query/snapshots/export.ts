import type { SnapshotFormat } from '../../base/core/vocabulary';
import { escapeJsonControls } from '../../base/text/markup';
import type { Lineage } from '../../model/shapes/lineage';
import type { Snapshot } from '../../model/shapes/snapshots';
import { toDot } from './formats/dot';
import { toDrawing } from './formats/drawing';
import { toHtml } from './formats/html';
import { lineageDrawing } from './formats/lineage-drawing';
import { toMatrixCsv } from './formats/matrix';
import { toMermaid } from './formats/mermaid';
import { toSvg } from './formats/svg';

interface Exporter {
  ending: string;
  mediaType: string;
  write(snapshot: Snapshot): string;
}

export const EXPORTERS: Record<SnapshotFormat, Exporter> = {
  json: {
    ending: 'json',
    mediaType: 'application/json',
    write: (snapshot) => `${escapeJsonControls(JSON.stringify(snapshot, null, 2))}\n`,
  },
  dot: { ending: 'dot', mediaType: 'text/vnd.graphviz', write: (snapshot) => toDot(toDrawing(snapshot)) },
  mermaid: { ending: 'mmd', mediaType: 'text/plain', write: (snapshot) => toMermaid(toDrawing(snapshot)) },
  csv: { ending: 'csv', mediaType: 'text/csv', write: toMatrixCsv },
  svg: { ending: 'svg', mediaType: 'image/svg+xml', write: toSvg },
  html: { ending: 'html', mediaType: 'text/html', write: toHtml },
};

export function exportLineage(lineage: Lineage, format: 'dot' | 'mermaid'): string {
  return (format === 'dot' ? toDot : toMermaid)(lineageDrawing(lineage));
}
