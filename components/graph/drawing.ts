import cytoscape, { type Core, type ElementDefinition } from 'cytoscape';
import { placed } from './placement';
import { graphStyle, themeColor } from './style';

const PADDING = 20;
/** The height that the buttons in the lower corner need beyond the padding. */
const BUTTONS = 28;
const READABLE_ZOOM = 0.72;
/** A graph that nearly fits is better seen whole than with its ends cut off. */
const SMALLEST_FIT = 0.55;
const LARGEST_FIT = 1.1;

export function createDrawing(container: HTMLElement): Core {
  return cytoscape({
    container,
    style: graphStyle(),
    minZoom: 0.05,
    maxZoom: 2.5,
    autounselectify: true,
    boxSelectionEnabled: false,
  });
}

export function fit(drawing: Core): void {
  const { w, h } = drawing.elements().boundingBox({});
  const [across, down] = [drawing.width() - 2 * PADDING, drawing.height() - 2 * PADDING - BUTTONS];
  drawing
    .zoom(Math.min(LARGEST_FIT, across / w, down / h))
    .center()
    .panBy({ x: 0, y: -BUTTONS / 2 });
}

/** The shift along one axis that leaves no empty space on one side while the other is cut off. */
function slack(start: number, end: number, room: number): number {
  if (end - start < room - 2 * PADDING) return (room - start - end) / 2;
  return Math.min(0, PADDING - start) + Math.max(0, room - PADDING - end);
}

/** All of it if the names can then be read; else what fits around the chosen node, a failing one or the first job. */
export function frame(drawing: Core): void {
  fit(drawing);
  if (drawing.zoom() >= SMALLEST_FIT) return;
  const focus = [
    '.chosen[kind != "cluster"]',
    '.lit[tone = "bad"]',
    '.chosen',
    '[tone = "bad"]',
    '[change != "same"]',
  ]
    .map((selector) => drawing.nodes(selector))
    .find((nodes) => nodes.nonempty());
  const firstJob = drawing.nodes('[kind = "job"]').min((job) => job.position('x')).ele;
  drawing.zoom(READABLE_ZOOM).center(focus?.first() ?? firstJob);
  const { x1, x2, y1, y2 } = drawing.elements().renderedBoundingBox({});
  drawing.panBy({ x: slack(x1, x2, drawing.width()), y: slack(y1, y2, drawing.height()) });
}

function isInView(drawing: Core, { x, y }: cytoscape.Position): boolean {
  const { x1, x2, y1, y2 } = drawing.extent();
  return x > x1 && x < x2 && y > y1 && y < y2;
}

/** Lays out again only when the shape has changed, so that a new run moves nothing. */
export function draw(drawing: Core, elements: ElementDefinition[]): void {
  const sameShape =
    drawing.elements().length === elements.length &&
    elements.every(({ data }) => drawing.hasElementWithId(data.id ?? ''));
  if (!sameShape) {
    drawing.elements().remove();
    drawing.add(placed(elements));
    frame(drawing);
    return;
  }
  const before = drawing.nodes('.chosen');
  drawing.batch(() => {
    for (const { data, classes } of elements)
      drawing
        .getElementById(data.id ?? '')
        .data(data)
        .classes(classes ?? '');
  });
  const chosen = drawing.nodes('.chosen');
  if (chosen.nonempty() && !chosen.same(before) && !isInView(drawing, chosen.first().position()))
    drawing.center(chosen);
}

export function zoomBy(drawing: Core, factor: number): void {
  drawing.zoom({
    level: drawing.zoom() * factor,
    renderedPosition: { x: drawing.width() / 2, y: drawing.height() / 2 },
  });
}

export function downloadPng(drawing: Core): void {
  const link = document.createElement('a');
  link.href = drawing.png({ full: true, maxWidth: 4000, maxHeight: 4000, bg: themeColor('--surface') });
  link.download = 'busmatrix-graph.png';
  link.click();
}
