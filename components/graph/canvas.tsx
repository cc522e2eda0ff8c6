import type { Core, ElementDefinition, EventObject, EventObjectNode } from 'cytoscape';
import { Download, Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { Button, DownloadLink, IconButton } from '../ui/button';
import { createDrawing, downloadPng, draw, fit, frame, zoomBy } from './drawing';
import { graphStyle } from './style';

const ZOOM_STEP = 1.3;
const PAN_STEP = 80;

const KEYS: Partial<Record<string, (drawing: Core) => void>> = {
  ArrowLeft: (drawing) => drawing.panBy({ x: PAN_STEP, y: 0 }),
  ArrowRight: (drawing) => drawing.panBy({ x: -PAN_STEP, y: 0 }),
  ArrowUp: (drawing) => drawing.panBy({ x: 0, y: PAN_STEP }),
  ArrowDown: (drawing) => drawing.panBy({ x: 0, y: -PAN_STEP }),
  '+': (drawing) => zoomBy(drawing, ZOOM_STEP),
  '-': (drawing) => zoomBy(drawing, 1 / ZOOM_STEP),
};

interface CanvasProps {
  label: string;
  elements: ElementDefinition[];
  svgUrl?: string;
  /** An empty id clears the selection. */
  onSelect: (id: string) => void;
}

export function Canvas({ label, elements, svgUrl, onSelect }: CanvasProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const core = useRef<Core>(null);
  const select = useEffectEvent(onSelect);

  useEffect(() => {
    const element = container.current;
    if (!element) return;
    const drawing = createDrawing(element);
    core.current = drawing;
    drawing.on('tap', (event: EventObject) => event.target === drawing && select(''));
    drawing.on('tap', 'node', (event: EventObjectNode) => select(event.target.id()));
    drawing.on('mouseover', 'node', () => (element.style.cursor = 'pointer'));
    drawing.on('mouseout', 'node', () => (element.style.cursor = ''));

    const restyle = (): void => void drawing.style(graphStyle());
    const scheme = matchMedia('(prefers-color-scheme: dark)');
    scheme.addEventListener('change', restyle);
    const sizes = new ResizeObserver(() => frame(drawing.resize()));
    sizes.observe(element);
    return () => {
      scheme.removeEventListener('change', restyle);
      sizes.disconnect();
      drawing.destroy();
    };
  }, []);

  useEffect(() => {
    if (core.current) draw(core.current, elements);
  }, [elements]);

  function steer(event: KeyboardEvent): void {
    const move = KEYS[event.key];
    if (!move || !core.current || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move(core.current);
  }

  return (
    <div className="relative min-h-0 grow">
      {/* Cytoscape sets its container's position, so the container cannot be the absolute one. */}
      <div className="absolute inset-0">
        <div
          ref={container}
          role="img"
          aria-label={label}
          tabIndex={0}
          onKeyDown={steer}
          className="peer size-full outline-none"
        />
        <p className="text-muted pointer-events-none absolute inset-0 hidden p-2 text-xs outline-2 -outline-offset-2 outline-(--focus) peer-focus-visible:block">
          Arrows move, + and − zoom
        </p>
      </div>
      <div className="absolute right-3 bottom-3 flex gap-1">
        <IconButton
          icon={ZoomOut}
          label="Zoom out"
          onClick={() => core.current && zoomBy(core.current, 1 / ZOOM_STEP)}
        />
        <IconButton
          icon={ZoomIn}
          label="Zoom in"
          onClick={() => core.current && zoomBy(core.current, ZOOM_STEP)}
        />
        <IconButton icon={Maximize} label="Fit" onClick={() => core.current && fit(core.current)} />
        <Button aria-label="Download PNG" onClick={() => core.current && downloadPng(core.current)}>
          <Download aria-hidden /> PNG
        </Button>
        {svgUrl && (
          <DownloadLink aria-label="Download SVG" title="The whole topology" href={svgUrl}>
            <Download aria-hidden /> SVG
          </DownloadLink>
        )}
      </div>
    </div>
  );
}
