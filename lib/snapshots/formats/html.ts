import { hash } from 'node:crypto';
import type { Snapshot } from '../../shapes/snapshots';
import { escapeXml } from '../../text/markup';
import { plural } from '../../text/words';
import { MATRIX_KEY, toMatrix } from './matrix';
import { toSvg } from './svg';

const STYLE = `
body { font: 14px/1.5 system-ui, sans-serif; color: #0f172a; background: #f8fafc; margin: 0; padding: 24px }
h1 { font-size: 20px; margin: 0 } h2 { font-size: 15px; margin: 24px 0 4px } p { color: #475569; margin: 4px 0 12px }
.frame { overflow: auto; background: #fff; border: 1px solid #e2e8f0; border-radius: 8px }
svg { display: block; max-width: 100%; height: auto; min-width: 720px }
.node { cursor: pointer } .dim { opacity: .15 } .chosen rect { stroke: #2563eb; stroke-width: 3 }
table { border-collapse: collapse; width: 100% } th, td { padding: 6px 12px; border-bottom: 1px solid #e2e8f0; text-align: center }
th:first-child { text-align: left } tbody th { font-weight: 400 } .drift { color: #b91c1c; font-weight: 600 }
`;

// A click on a node keeps what is upstream and downstream of it, and dims the rest.
const SCRIPT = `
const arrows = [...document.querySelectorAll('.arrow')];
const flows = arrows.filter((arrow) => arrow.dataset.style !== 'side').map((arrow) => arrow.dataset);
function reach(start, near, far) {
  const seen = new Set([start]);
  for (const id of seen) for (const flow of flows) if (flow[near] === id) seen.add(flow[far]);
  return seen;
}
document.querySelector('svg').addEventListener('click', (event) => {
  const chosen = event.target.closest('.node');
  const lit = chosen && new Set([...reach(chosen.id, 'from', 'to'), ...reach(chosen.id, 'to', 'from')]);
  for (const node of document.querySelectorAll('.node')) {
    node.classList.toggle('chosen', node === chosen);
    node.classList.toggle('dim', Boolean(lit) && !lit.has(node.id));
  }
  for (const arrow of arrows) arrow.classList.toggle('dim', Boolean(lit) && !(lit.has(arrow.dataset.from) && lit.has(arrow.dataset.to)));
});
`;

/** One page that needs nothing else, and whose policy lets it load nothing else. */
export function toHtml(snapshot: Snapshot): string {
  const { snapshot_id, projects, buses, edges } = snapshot;
  const [header = [], ...rows] = toMatrix(snapshot);
  const cell = (text: string): string => `<td${text.includes('!') ? ' class="drift"' : ''}>${text}</td>`;
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash('sha256', SCRIPT, 'base64')}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Topology ${escapeXml(snapshot_id)}</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>Topology ${escapeXml(snapshot_id)}</h1>
<p>${plural(projects.length, 'project')}, ${plural(buses.length, 'bus', 'buses')}, ${plural(edges.length, 'edge')}. Click a node to see what is upstream and downstream of it.</p>
<div class="frame" tabindex="0" role="group" aria-label="Graph">${toSvg(snapshot).replace(' xmlns="http://www.w3.org/2000/svg"', '')}</div>
<h2>Matrix</h2>
<p>${MATRIX_KEY}</p>
<div class="frame" tabindex="0" role="group" aria-label="Matrix"><table>
<thead><tr>${header.map((name) => `<th scope="col">${escapeXml(name)}</th>`).join('')}</tr></thead>
<tbody>
${rows.map(([project = '', ...marks]) => `<tr><th scope="row">${escapeXml(project)}</th>${marks.map(cell).join('')}</tr>`).join('\n')}
</tbody>
</table></div>
</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
