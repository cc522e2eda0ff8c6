import cytoscape, {
  type BoundingBox12,
  type Core,
  type ElementDefinition,
  type NodeSingular,
} from 'cytoscape';
import dagre from 'cytoscape-dagre';
import { backRouter, inRows } from './placement';
import { graphStyle, themeColor } from './style';

cytoscape.use(dagre);

const PADDING = 24;
const READABLE_ZOOM = 0.55;
/** A graph that nearly fits is better seen whole than with its ends cut off. */
const SMALLEST_FIT = 0.47;
const LARGEST_FIT = 1.1;
const LAYOUT = {
  name: 'dagre',
  rankDir: 'LR',
  nodeSep: 30,
  edgeSep: 40,
  rankSep: 34,
  fit: false,
  useDagreEdgeControlPoints: true,
};

// Lines that fan out to many nodes merge into one band unless the columns stand further apart.
const WIDE_FAN = 12;
const FAN_SPACING = { nodeSep: 16, rankSep: 110 };

// A small graph has width to spare, which keeps the lines to and from one node apart.
const FEW_NODES = 10;
const ROOMY_SPACING = { rankSep: 72 };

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
  drawing.fit(undefined, PADDING);
  if (drawing.zoom() > LARGEST_FIT) drawing.zoom(LARGEST_FIT).center();
}

/** The shift along one axis that leaves no empty space on one side while the other is cut off. */
function slack(start: number, end: number, room: number): number {
  if (end - start < room - 2 * PADDING) return (room - start - end) / 2;
  return Math.min(0, PADDING - start) + Math.max(0, room - PADDING - end);
}

/** All of it if the names can then be read; else the chosen node and what fits around it. */
export function frame(drawing: Core): void {
  fit(drawing);
  if (drawing.zoom() >= SMALLEST_FIT) return;
  const chosen = drawing.nodes('.chosen');
  const fullWidth = (drawing.width() - 2 * PADDING) / drawing.elements().boundingBox({}).w;
  drawing
    .zoom(Math.min(1, Math.max(READABLE_ZOOM, fullWidth)))
    .center(chosen.nonempty() ? chosen : undefined);
  const { x1, x2, y1, y2 } = drawing.elements().renderedBoundingBox({});
  drawing.panBy({ x: slack(x1, x2, drawing.width()), y: slack(y1, y2, drawing.height()) });
}

function isInView(drawing: Core, { x, y }: cytoscape.Position): boolean {
  const { x1, x2, y1, y2 } = drawing.extent();
  return x > x1 && x < x2 && y > y1 && y < y2;
}

function boxOf(node: NodeSingular): BoundingBox12 {
  const { x, y } = node.position();
  const [w, h] = [node.width(), node.height()];
  return { x1: x - w / 2, x2: x + w / 2, y1: y - h / 2, y2: y + h / 2 };
}

function layOut(drawing: Core): void {
  const linked = drawing.edges().connectedNodes();
  const loose = drawing.nodes().difference(linked).nodes();
  const flow = drawing.elements().difference(loose);
  if (flow.nonempty())
    flow
      .layout({
        ...LAYOUT,
        ...(linked.length <= FEW_NODES && ROOMY_SPACING),
        ...(linked.maxDegree(false) > WIDE_FAN && FAN_SPACING),
      })
      .run();

  const route = backRouter(linked.map(boxOf));
  for (const edge of drawing.edges().toArray()) {
    const [source, target] = [edge.source(), edge.target()];
    if (target.position('x') < source.position('x')) edge.data(route(boxOf(source), boxOf(target)));
  }
  // A line's route depends on the layout, and is worked out only when the line is styled.
  drawing.style(graphStyle());

  const places = inRows(
    loose.map((node) => ({ w: node.width(), h: node.height() })),
    flow.boundingBox({}),
  );
  places.forEach((place, index) => loose[index]?.position(place));
}

/** Lays out again only when the shape has changed, so that a new run moves nothing. */
export function draw(drawing: Core, elements: ElementDefinition[]): void {
  const sameShape =
    drawing.elements().length === elements.length &&
    elements.every(({ data }) => drawing.hasElementWithId(data.id ?? ''));
  if (!sameShape) {
    drawing.elements().remove();
    // Cytoscape keeps and changes the objects that it is given.
    drawing.add(structuredClone(elements));
    layOut(drawing);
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
