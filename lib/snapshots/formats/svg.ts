import stringWidth from 'string-width';
import { unique } from '../../collections';
import type { Snapshot } from '../../shapes/snapshots';
import { escapeXml, visible } from '../../text/markup';
import { shorten } from '../../text/words';
import { LINE_NAMES, LINES, toDrawing, type LineStyle } from './drawing';
import { layOut, NODE_HEIGHT, type Point } from './lay-out';

const LABEL_CHARS = 48;
const LEGEND_HEIGHT = 36;
const LEGEND_STEP = 170;

const round = (value: number): number => Math.round(value * 10) / 10;

function stroke(style: LineStyle): string {
  const { colour, dashes, width } = LINES[style];
  return `fill="none" stroke="${colour}" stroke-width="${width}"${dashes && ` stroke-dasharray="${dashes}"`} marker-end="url(#${style})"`;
}

/** Through the midpoints, with the route's corners as control points. */
function curve(points: Point[]): string {
  const at = ({ x, y }: Point): string => `${round(x)} ${round(y)}`;
  return points
    .map((point, index) => {
      const next = points[index + 1];
      if (index === 0 || !next) return `${index === 0 ? 'M' : 'L'}${at(point)}`;
      return `Q${at(point)} ${at({ x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 })}`;
    })
    .join('');
}

export function toSvg(snapshot: Snapshot): string {
  const drawing = toDrawing(snapshot);
  const shown = (label: string): string => shorten(visible(label), LABEL_CHARS);
  const { boxes, routes, ...size } = layOut(
    drawing,
    (label) => Math.ceil(stringWidth(shown(label)) * 7.3) + 24,
  );
  const styles = unique<LineStyle>([
    'used',
    'declared',
    'undeclared',
    'side',
    ...drawing.arrows.map(({ style }) => style),
  ]);
  const width = Math.ceil(Math.max(size.width, 20 + styles.length * LEGEND_STEP));
  const height = Math.ceil(size.height) + LEGEND_HEIGHT;

  const markers = styles.map(
    (style) =>
      `<marker id="${style}" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto">` +
      `<path d="M0 0L8 4L0 8z" fill="${LINES[style].colour}"/></marker>`,
  );
  const arrows = drawing.arrows.map(
    ({ from, to, style }, at) =>
      `<path class="arrow" data-from="${from}" data-to="${to}" data-style="${style}" d="${curve(routes[at] ?? [])}" ${stroke(style)}/>`,
  );
  const nodes = drawing.nodes.map(({ id, label, kind }) => {
    const { x = 0, y = 0, width: boxWidth = 0 } = boxes.get(id) ?? {};
    const look = kind === 'bus' ? `rx="${NODE_HEIGHT / 2}" fill="#e2e8f0"` : 'rx="5" fill="#ffffff"';
    return (
      `<g class="node" id="${id}" transform="translate(${round(x)} ${round(y)})"><title>${escapeXml(label)}</title>` +
      `<rect x="${-boxWidth / 2}" y="${-NODE_HEIGHT / 2}" width="${boxWidth}" height="${NODE_HEIGHT}" ${look} stroke="#64748b"/>` +
      `<text y="4" text-anchor="middle">${escapeXml(shown(label))}</text></g>`
    );
  });
  const legend = styles.map(
    (style, at) =>
      `<g transform="translate(${20 + at * LEGEND_STEP} ${height - 18})"><path d="M0 0h30" ${stroke(style)}/><text x="36" y="4">${LINE_NAMES[style]}</text></g>`,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img" font-family="ui-monospace, Menlo, Consolas, monospace" font-size="12" fill="#0f172a">`,
    `<title>Topology ${escapeXml(snapshot.snapshot_id)}</title>`,
    `<defs>${markers.join('')}</defs>`,
    '<rect width="100%" height="100%" fill="#ffffff"/>',
    ...arrows,
    ...nodes,
    ...legend,
    '</svg>\n',
  ].join('\n');
}
