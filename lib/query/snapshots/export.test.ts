import { Graphviz } from '@hpcc-js/wasm-graphviz';
import { parse } from 'csv-parse/sync';
import { JSDOM } from 'jsdom';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { Lineage } from '../../model/shapes/lineage';
import type { Snapshot } from '../../model/shapes/snapshots';
import { EXPORTERS, exportLineage } from './export';

const NAMES = [
  ...[
    'gs://b/x',
    'a+b c',
    '50%',
    'a#b?c',
    'año 日本 🕷',
    'end',
    'graph',
    'a-->b',
    'x"];y["',
    'back\\N\\',
    'a|b;c,d',
  ],
  ...[
    '<script>alert(1)</script>',
    '&amp; #quot;',
    '`*b*` _i_',
    '%%{init: {}}%%',
    '$$x$$',
    'fa:fa-car',
    'direction LR',
  ],
  ...['1. one', '=1+1', '+1', '-1', '@me'],
];

function snapshotOf(names: string[]): Snapshot {
  const [first = '', second = ''] = names;
  return {
    snapshot_id: '0123456789abcdef',
    projects: names.map((project_id) => ({ project_id, aliases: [], registered: true })),
    buses: names.length > 0 ? [{ bus: first, aliases: [], paths: [], index: null }] : [],
    edges: names.map((project_id, at) => ({
      ...{ project_id, bus: first, direction: at === 0 ? 'write' : 'read' },
      ...{ declared: at !== 1, observed: at !== 2 },
    })),
    dependencies: second ? [{ project_id: first, depends_on: second }] : [],
    side_channels: second ? [{ project_id: first, other_project: second, direction: 'read' }] : [],
    adrs: [],
  };
}

const AWKWARD = snapshotOf(NAMES);
const LABELS = [...NAMES, NAMES[0]];
const xml = (text: string) => new JSDOM(text, { contentType: 'image/svg+xml' }).window.document;
const texts = (root: ParentNode, selector: string) =>
  [...root.querySelectorAll(selector)].map((node) => node.textContent);

test('Graphviz draws each name as it is', async () => {
  const graphviz = await Graphviz.load();
  const drawn = xml(graphviz.dot(EXPORTERS.dot.write(AWKWARD)));
  expect(texts(drawn, '.node text').sort()).toEqual(LABELS.toSorted());
  expect(drawn.querySelectorAll('.edge')).toHaveLength(NAMES.length + 2);
});

async function parseMermaid(source: string) {
  const { window } = new JSDOM();
  vi.stubGlobal('window', window).stubGlobal('document', window.document);
  onTestFinished(() => void vi.unstubAllGlobals());
  const { default: mermaid } = await import('mermaid');
  await mermaid.parse(source);
  const flow = (await mermaid.mermaidAPI.getDiagramFromText(source)).db;
  // Between parsing and drawing, Mermaid holds an entity in this form.
  const decode = (text) => text.replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(Number(code)));
  const labelOf = (id) => decode(flow.getVertices().get(id).text);
  return {
    labels: [...flow.getVertices().keys()].map(labelOf),
    arrows: flow.getEdges().map(({ start, end }) => [labelOf(start), labelOf(end)]),
    clusters: flow.getSubGraphs().map(({ title, nodes }) => [decode(title), ...nodes.map(labelOf).sort()]),
  };
}

test("Mermaid's parser finds every node and arrow, and each name as text", async () => {
  expect((await parseMermaid(EXPORTERS.mermaid.write(snapshotOf([])))).labels).toEqual([]);
  const { labels, arrows } = await parseMermaid(EXPORTERS.mermaid.write(AWKWARD));
  expect(labels).toEqual(LABELS);
  expect(arrows).toHaveLength(NAMES.length + 2);
});

/** Each name is a project, its job, and a dataset that the job writes and the next one reads. */
function lineageOf(names: string[]): Lineage {
  const edge = (name, dataset, direction) => ({
    project_id: name,
    job: name,
    dataset,
    direction,
    run_count: 1,
    last_used: null,
  });
  return {
    jobs: names.map((name) => ({ project_id: name, job: name, trouble: null, quiet: null, last_run: null })),
    datasets: names.map((name) => ({ name, bus: null })),
    edges: [
      ...names.map((name) => edge(name, name, 'write')),
      ...names.slice(1).map((name, at) => edge(name, names[at], 'read')),
    ],
    overlaps: names.slice(2, 3).map((read) => ({ written: names[0], read })),
  };
}

// No other project reads the last dataset, so it lies in its writer's cluster.
const CLUSTERS = NAMES.map((name) => (name === NAMES.at(-1) ? [name, name, name] : [name, name]));
const FLOWS = [
  ...NAMES.map((name) => [name, name]),
  ...NAMES.slice(1).map((name, at) => [NAMES[at], name]),
  [NAMES[0], NAMES[2]],
];

test("Graphviz draws the lineage with each name as it is, and each job in its project's cluster", async () => {
  const graphviz = await Graphviz.load();
  const source = exportLineage(lineageOf(NAMES), 'dot');
  const { objects, edges } = JSON.parse(graphviz.layout(source, 'json0', 'dot'));
  const labels = new Map(
    [...xml(graphviz.dot(source)).querySelectorAll('.node, .cluster')].map((group) =>
      texts(group, 'title, text'),
    ),
  );
  const drawn = (at) => labels.get(objects[at].name);
  expect(objects.flatMap(({ nodes }, at) => (nodes ? [[drawn(at), ...nodes.map(drawn)]] : []))).toEqual(
    CLUSTERS,
  );
  expect(edges.map(({ tail, head }) => [drawn(tail), drawn(head)]).sort()).toEqual(FLOWS.toSorted());
  expect(texts(xml(graphviz.dot(exportLineage(lineageOf([]), 'dot'))), '.node')).toEqual([]);
});

test("Mermaid's parser finds the lineage's clusters and arrows, and each name as text", async () => {
  const { clusters, arrows } = await parseMermaid(exportLineage(lineageOf(NAMES), 'mermaid'));
  expect(clusters).toEqual(CLUSTERS);
  expect(arrows).toEqual(FLOWS);
});

test.each(['dot', 'mermaid'] as const)('the lineage as %s passes on no control character', (format) => {
  const text = exportLineage(lineageOf(['a\u001b[2J\nend', 'b\u009b\u202e\r']), format);
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(text).not.toMatch(/^end/m);
});

test('the matrix marks drift, and defuses formulas', () => {
  const [header, ...rows] = parse(EXPORTERS.csv.write(AWKWARD));
  expect(header).toEqual(['project_id', 'gs://b/x']);
  expect(rows.map(([name]) => name)).toEqual([...NAMES.slice(0, -4), "'=1+1", "'+1", "'-1", "'@me"]);
  expect(rows.slice(0, 4).map(([, mark]) => mark)).toEqual(['W', 'R!', 'R?', 'R']);
});

test.each([
  ['no project', []],
  ['awkward names', NAMES],
  ['a crowd', Array.from({ length: 600 }, (_, at) => `p${at}`)],
])('the SVG of %s is XML with a place for each node', (_, names) => {
  const text = EXPORTERS.svg.write(snapshotOf(names));
  const nodes = [...xml(text).querySelectorAll('.node')];
  expect(nodes.map((node) => node.querySelector('text')?.textContent)).toEqual([
    ...names,
    ...names.slice(0, 1),
  ]);
  expect(new Set(nodes.map((node) => node.getAttribute('transform'))).size).toBe(nodes.length);
  expect(text).not.toMatch(/NaN|Infinity/);
});

test('the SVG sets projects without a link in a row below the rest', () => {
  const snapshot = snapshotOf(['a', 'b', 'c']);
  snapshot.projects.unshift(
    ...['x', 'y'].map((project_id) => ({ project_id, aliases: [], registered: true })),
  );
  const [x, y, ...linked] = [...xml(EXPORTERS.svg.write(snapshot)).querySelectorAll('.node')].map((node) =>
    Number(/ (.*)\)/.exec(node.getAttribute('transform'))[1]),
  );
  expect(y).toBe(x);
  expect(x - Math.max(...linked)).toBeGreaterThan(90);
});

test('the HTML page needs nothing else, and a click dims what is unrelated', () => {
  const { window } = new JSDOM(EXPORTERS.html.write(AWKWARD), { runScripts: 'dangerously' });
  const { document } = window;
  expect(document.querySelectorAll('script, link, [src], [href]')).toHaveLength(1);
  expect(texts(document, 'tbody th')).toEqual(NAMES);
  document.querySelector('#p2')!.dispatchEvent(new window.Event('click', { bubbles: true }));
  expect(texts(document, '.node:not(.dim) text')).toEqual([...NAMES.slice(0, 3), NAMES[0]]);
});

test.each(Object.entries(EXPORTERS))('%s passes on no control character', (format, { write }) => {
  const snapshot = snapshotOf(['a\u001b[2J\u0007', 'b\u009b\u202e\r']);
  const text = write(snapshot);
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  if (format === 'json') expect(JSON.parse(text)).toEqual(snapshot);
  if (format === 'csv') expect(parse(text)[1][0]).toBe('a\\u001b[2J\\u0007');
});
