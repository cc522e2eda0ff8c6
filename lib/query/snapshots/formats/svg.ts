import stringWidth from 'string-width';
import { indexBy, unique } from '../../../base/core/collections';
import { escapeXml, visible } from '../../../base/text/markup';
import { shorten } from '../../../base/text/words';
import type { Box, Point } from '../../../model/graph/layout/geometry';
import { layOut } from '../../../model/graph/layout/lay-out';
import type { Snapshot } from '../../../model/shapes/snapshots';
import { LINE_NAMES, LINES, toDrawing, type Drawing, type DrawnNode, type LineStyle } from './drawing';
import { lines, tag, type Attributes } from './tag';

const LABEL_CHARS = 48;
const CHARACTER_WIDTH = 7.3;
const NODE_PADDING = 24;
const NODE_HEIGHT = 30;
const MARGIN = 20;
const LEGEND_HEIGHT = 36;
const LEGEND_STEP = 180;
const ALWAYS_IN_LEGEND: LineStyle[] = ['used', 'declared', 'undeclared', 'side'];

const round = (value: number): number => Math.round(value * 10) / 10;
const at = ({ x, y }: Point): string => `${round(x)} ${round(y)}`;
const shown = (label: string): string => shorten(visible(label), LABEL_CHARS);

function stroke(style: LineStyle): Attributes {
  const { colour, dashes, width } = LINES[style];
  return {
    fill: 'none',
    stroke: colour,
    'stroke-width': width,
    'stroke-dasharray': dashes || undefined,
    'marker-end': `url(#${style})`,
  };
}

function arrowhead(style: LineStyle): string {
  const size = { viewBox: '0 0 8 8', markerWidth: 8, markerHeight: 8, markerUnits: 'userSpaceOnUse' };
  return tag(
    'marker',
    { id: style, ...size, refX: 8, refY: 4, orient: 'auto' },
    tag('path', { d: 'M0 0L8 4L0 8z', fill: LINES[style].colour }),
  );
}

/** A path between the facing sides of two boxes, with the route's points as control points. */
function curve(from: Box, route: Point[], to: Box): string {
  const side = to.x < from.x ? -1 : 1;
  const end = { x: to.x - (side * to.width) / 2, y: to.y };
  const bends = route.map((point, index) => {
    const next = route[index + 1];
    return `Q${at(point)} ${at(next ? { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 } : end)}`;
  });
  return `M${at({ x: from.x + (side * from.width) / 2, y: from.y })}${bends.join('') || `L${at(end)}`}`;
}

function drawArrow({ from, to, style }: Drawing['arrows'][number], d: string): string {
  const data = { 'data-from': from, 'data-to': to, 'data-style': style };
  return tag('path', { class: 'arrow', ...data, d, ...stroke(style) });
}

function drawNode({ id, label, kind }: DrawnNode, box: Box): string {
  const { width, height } = box;
  const look = kind === 'bus' ? { rx: height / 2, fill: '#e2e8f0' } : { rx: 5, fill: '#ffffff' };
  return tag(
    'g',
    { class: 'node', id, transform: `translate(${at(box)})` },
    tag('title', {}, escapeXml(label)),
    tag('rect', { x: -width / 2, y: -height / 2, width, height, ...look, stroke: '#64748b' }),
    tag('text', { y: 4, 'text-anchor': 'middle' }, escapeXml(shown(label))),
  );
}

function drawKey(style: LineStyle, place: Point): string {
  return tag(
    'g',
    { transform: `translate(${at(place)})` },
    tag('path', { d: 'M0 0h30', ...stroke(style) }),
    tag('text', { x: 36, y: 4 }, LINE_NAMES[style]),
  );
}

/** The `svg` element, as a page embeds it. */
export function svgElement(snapshot: Snapshot, attributes: Attributes = {}): string {
  const { nodes, arrows } = toDrawing(snapshot);
  const shapes = nodes.map(({ id, label }) => ({
    id,
    width: Math.ceil(stringWidth(shown(label)) * CHARACTER_WIDTH) + NODE_PADDING,
    height: NODE_HEIGHT,
  }));
  const layout = layOut(shapes, arrows);
  const boxes = indexBy(layout.boxes, ({ id }) => id);
  const boxOf = (id: string): Box => boxes.get(id) as Box;

  const styles = unique([...ALWAYS_IN_LEGEND, ...arrows.map(({ style }) => style)]);
  const width = Math.ceil(Math.max(layout.width + MARGIN, styles.length * LEGEND_STEP)) + MARGIN;
  const height = Math.ceil(layout.height) + 2 * MARGIN + LEGEND_HEIGHT;
  const graph = [
    ...arrows.map((arrow) =>
      drawArrow(arrow, curve(boxOf(arrow.from), layout.routes.get(arrow) ?? [], boxOf(arrow.to))),
    ),
    ...nodes.map((node) => drawNode(node, boxOf(node.id))),
  ];
  const text = {
    'font-family': 'ui-monospace, Menlo, Consolas, monospace',
    'font-size': 12,
    fill: '#0f172a',
  };
  return tag(
    'svg',
    { ...attributes, viewBox: `0 0 ${width} ${height}`, width, height, role: 'img', ...text },
    lines([
      tag('title', {}, `Topology ${escapeXml(snapshot.snapshot_id)}`),
      tag('defs', {}, lines(styles.map(arrowhead))),
      tag('rect', { width: '100%', height: '100%', fill: '#ffffff' }),
      tag('g', { transform: `translate(${MARGIN} ${MARGIN})` }, lines(graph)),
      ...styles.map((style, index) =>
        drawKey(style, { x: MARGIN + index * LEGEND_STEP, y: height - LEGEND_HEIGHT / 2 }),
      ),
    ]),
  );
}

export function toSvg(snapshot: Snapshot): string {
  return `${svgElement(snapshot, { xmlns: 'http://www.w3.org/2000/svg' })}\n`;
}
