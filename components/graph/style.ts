import type { EdgeSingular, NodeSingular, StylesheetJson } from 'cytoscape';
import { BACK_OFFSET } from './back-router';
import type { Mark } from './health';
import type { Change, LineKind } from './network';

export type LineLook = LineKind | Change;

/** Shared by the canvas and its legend. Each differs in its dashes, so that colour is not needed. */
export const LINE_STYLES: Record<LineLook, { label: string; color: string; dash: number[] }> = {
  used: { label: 'Declared and used', color: '--series-2', dash: [] },
  declared: { label: 'Declared only', color: '--idle-mark', dash: [6, 5] },
  undeclared: { label: 'Undeclared', color: '--bad-mark', dash: [2, 3] },
  'side-channel': { label: 'Side channel', color: '--warn-mark', dash: [10, 3, 2, 3] },
  dependency: { label: 'Direct dependency', color: '--series-1', dash: [16, 4] },
  flow: { label: 'Writes what the next reads', color: '--series-2', dash: [] },
  same: { label: 'Unchanged', color: '--line-strong', dash: [] },
  added: { label: 'Added', color: '--good-mark', dash: [] },
  removed: { label: 'Removed', color: '--bad-mark', dash: [6, 5] },
  changed: { label: 'Changed or renamed', color: '--busy-mark', dash: [2, 3] },
};

const CHANGE_MARKS = [
  { change: 'added', tone: 'good', sign: '+' },
  { change: 'removed', tone: 'bad', sign: '−' },
  { change: 'changed', tone: 'busy', sign: '~' },
];

const RING = '<circle cx="12" cy="12" r="10"/>';
const GLYPHS: Record<Mark, string> = {
  good: `${RING}<path d="M8 12l3 3 5-6"/>`,
  bad: `${RING}<path d="M9 9l6 6M15 9l-6 6"/>`,
  warn: '<path d="M12 3l10 18H2zM12 10v4M12 17.5v.1"/>',
  busy: `${RING}<circle cx="12" cy="12" r="2"/>`,
  idle: `${RING}<path d="M8 12h8"/>`,
  lost: `${RING}<path d="M6 12h4M14 12h4M10 8v8M14 8v8"/>`,
  missed:
    '<rect x="3" y="4" width="18" height="18" rx="2"/><path d="M8 2v4M16 2v4M9.5 11.5l5 5M14.5 11.5l-5 5"/>',
  skipped: '<path d="M4 4l11 8-11 8zM20 4v16"/>',
  blocked: `${RING}<path d="M10 9v6M14 9v6"/>`,
};

/** A canvas cannot use CSS variables, so they are read for the scheme in force. */
export function themeColor(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(name).trim();
}

function glyphUrl(glyph: string, color: string, fill: string): string {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96" viewBox="0 0 24 24" fill="${fill}" stroke="${color}" stroke-width="2.2" stroke-linecap="round" stroke-linejoin="round">${glyph}</svg>`;
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

// Cytoscape has this value, and its types lack it.
const FROM_ENDPOINTS = 'endpoints' as 'node-position';

export function graphStyle(): StylesheetJson {
  const surface = themeColor('--surface');
  const inks = new Map(
    ['good', 'bad', 'warn', 'busy', 'idle'].map((tone) => [
      tone,
      themeColor(tone === 'idle' ? '--muted' : `--${tone}`),
    ]),
  );
  return [
    {
      selector: 'node',
      style: {
        shape: 'round-rectangle',
        'corner-radius': '6px',
        width: 'data(width)',
        height: 'data(height)',
        label: 'data(label)',
        color: themeColor('--ink'),
        'font-family': 'Inter Variable, sans-serif',
        'font-size': 14,
        'font-weight': 500,
        'line-height': 1.2,
        'text-valign': 'center',
        'text-wrap': 'wrap',
        'text-justification': 'center',
        'background-color': themeColor('--surface'),
        'border-width': 1,
        'border-color': themeColor('--line-strong'),
        'overlay-opacity': 0,
      },
    },
    {
      selector: 'node[kind = "bus"], node[kind = "dataset"]',
      style: { 'corner-radius': '24px', 'background-color': themeColor('--subtle') },
    },
    {
      selector: 'node[kind = "cluster"]',
      style: {
        'corner-radius': '10px',
        'background-color': themeColor('--page'),
        color: themeColor('--muted'),
        'font-weight': 600,
        'text-valign': 'top-inside',
        'text-halign': 'left-inside',
        'text-margin-x': 12,
        'text-margin-y': 7,
        'z-compound-depth': 'bottom',
      },
    },
    ...Object.entries(GLYPHS).map(([mark, glyph]) => ({
      selector: `node[mark = "${mark}"]`,
      style: {
        'background-image': (node: NodeSingular) =>
          glyphUrl(glyph, inks.get(node.data('tone')) ?? '', surface),
        // On the corner and not beside the name: a long chain of narrow nodes still fits the screen.
        'background-width': '18px',
        'background-height': '18px',
        'background-position-x': '-5px',
        'background-position-y': '-8px',
        'background-clip': 'none' as const,
        'background-image-containment': 'over' as const,
        'bounds-expansion': 8,
      },
    })),
    {
      selector: 'node[tone = "bad"]',
      style: { 'background-color': themeColor('--bad-soft'), 'border-color': themeColor('--bad-mark') },
    },
    {
      selector: 'node[kind = "job"][tone = "warn"]',
      style: { 'background-color': themeColor('--warn-soft'), 'border-color': themeColor('--warn-mark') },
    },
    {
      selector: 'edge',
      style: {
        width: 1.5,
        'curve-style': 'straight',
        // Fixed ends: cytoscape drops a line whose meeting with a rounded corner it cannot work out.
        'source-endpoint': '50% 0%',
        'target-endpoint': '-50% 0%',
        'target-arrow-shape': 'triangle',
        'arrow-scale': 0.85,
        events: 'no',
      },
    },
    { selector: 'edge[course = "loop"]', style: { 'curve-style': 'bezier' } },
    {
      selector: 'edge[course = "around"]',
      style: {
        'curve-style': 'unbundled-bezier',
        'edge-distances': FROM_ENDPOINTS,
        'control-point-weights': (edge: EdgeSingular) => edge.data('weights'),
        'control-point-distances': (edge: EdgeSingular) => edge.data('distances'),
      },
    },
    {
      selector: 'edge[course = "back"]',
      style: {
        'curve-style': 'round-segments',
        'edge-distances': FROM_ENDPOINTS,
        'segment-weights': (edge: EdgeSingular) => edge.data('weights'),
        'segment-distances': (edge: EdgeSingular) => edge.data('distances'),
        'source-endpoint': `-50% ${100 * BACK_OFFSET}%`,
        'target-endpoint': `50% ${100 * BACK_OFFSET}%`,
      },
    },
    ...Object.entries(LINE_STYLES).map(([look, { color, dash }]) => ({
      selector: `edge[look = "${look}"]`,
      style: {
        'line-color': themeColor(color),
        'target-arrow-color': themeColor(color),
        ...(dash.length > 0 && { 'line-style': 'dashed' as const, 'line-dash-pattern': dash }),
      },
    })),
    { selector: 'edge.lit', style: { width: 2 } },
    {
      selector: 'edge.lit[look = "used"], edge.lit[look = "flow"]',
      style: { 'line-color': themeColor('--series-1'), 'target-arrow-color': themeColor('--series-1') },
    },
    ...CHANGE_MARKS.flatMap(({ change, tone, sign }) => [
      {
        selector: `node[change = "${change}"]`,
        style: {
          'background-color': themeColor(`--${tone}-soft`),
          'border-color': themeColor(`--${tone}-mark`),
          'border-width': 2,
        },
      },
      {
        selector: `edge[look = "${change}"]`,
        style: {
          width: 3,
          'z-index': 1,
          label: sign,
          color: themeColor(`--${tone}`),
          'font-family': 'Inter Variable, sans-serif',
          'font-size': 20,
          'font-weight': 700,
          'text-outline-color': themeColor('--surface'),
          'text-outline-width': 4,
        },
      },
    ]),
    { selector: '.dim', style: { opacity: 0.3 } },
    { selector: 'node.chosen', style: { 'border-width': 3, 'border-color': themeColor('--focus') } },
  ];
}
