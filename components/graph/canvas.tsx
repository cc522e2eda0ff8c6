import type { Core, ElementDefinition, EventObject, EventObjectNode } from 'cytoscape';
import { Download, Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { Button, DownloadLink, IconButton } from '../ui/button';
import { createDrawing, downloadPng, draw, fit, frame, zoomBy } from './drawing';
import { graphStyle } from './style';

const ZOOM_STEP = 1.3;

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

  return (
    <div className="relative min-h-0 grow">
      {/* Cytoscape sets its container's position, so the container cannot be the absolute one. */}
      <div className="absolute inset-0">
        <div ref={container} role="img" aria-label={label} className="size-full" />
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
