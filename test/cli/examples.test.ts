import { readDeclarations } from '@/lib/intake/declarations/load';
import { readManifest } from '@/lib/intake/declarations/read-product-manifest';
import { execFile, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { busmatrixJson, CLI, serve } from '../support/command';
import { sha } from '../support/evidence';
import { scratchFolder, writeFiles } from '../support/folder';
import { trivy } from '../support/governance';
import { makeToken } from '../support/http';
import { allCommands, blocks, PAGES, TOP } from '../support/manual';
import { openPortfolio } from '../support/portfolio';
import { startReceiver } from '../support/receiver';
import { record } from '../support/records';

const DEFINITIONS =
  'busmatrix() { "$NODE" "$CLI" "$@"; }\ncurl() { command curl -sS --fail --noproxy "*" "$@"; }\n';
const hasCurl = !spawnSync('curl', ['--version']).error;

function shell(cwd: string, script: string, more = {}) {
  const env = { ...process.env, NODE: process.execPath, CLI, ...more };
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) =>
    execFile('sh', ['-ec', DEFINITIONS + script], { cwd, env }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    ),
  );
}

const [, PRODUCT, SECOND_FORM] = blocks('docs/lifecycle.md', 'yaml');
const [ASSET] = blocks('docs/contracts.md', 'yaml');
const [RECORD] = blocks('docs/records.md', 'json');

test('Getting started runs word for word', async () => {
  const cwd = scratchFolder();
  const steps = [];
  for (const code of blocks('docs/getting-started.md', 'sh')) steps.push(await shell(cwd, code));
  expect(steps.map(({ code }) => code)).toEqual([0, 0, 0, 1]);
  expect(steps[2]).toMatchObject({ stderr: '', stdout: expect.stringContaining('0 errors, 2 warnings') });
  expect(steps[3].stdout).toContain('error hash-mismatch');
});

describe('files', () => {
  const examples = PAGES.flatMap((name) => blocks(name, 'yaml').map((code, at) => [name, at + 1, code]))
    // The workflow's commands are run below.
    .filter(([, , code]) => !code.includes('runs-on'));

  test.each(examples)('%s, YAML example %i, is valid', async (_name, _at, code) => {
    const value = parse(code);
    if (value === null) return expect(existsSync(`${TOP}/${/busmatrix\/(\S+)/.exec(code)[1]}`)).toBe(true);
    if (value.kind) return expect(readManifest(code, 'example.yaml').project_id).toMatch(/^(tagger|store)$/);
    if (value.requires)
      return expect(readManifest(PRODUCT + code, 'example.yaml').requires).toEqual(value.requires);
    const dir = scratchFolder({
      'projects.csv': 'project_id\n',
      'a/product-manifest.yaml': PRODUCT,
      'example.yaml': code,
    });
    if (value.version)
      return expect(await busmatrixJson(dir, ['asset', 'register', 'example.yaml'])).toEqual(value);
    writeFiles(dir, { 'busmatrix.yaml': code });
    expect(Object.keys((await readDeclarations(dir)).config)).toEqual(
      expect.arrayContaining(Object.keys(value)),
    );
  });

  test('the run record is read as it is written', async () => {
    const { send, runs } = await openPortfolio({}, '2026-03-15T00:00:00Z');
    const { ts_start, ts_end, ...fields } = JSON.parse(RECORD);
    await send(JSON.parse(RECORD));
    expect(await runs()).toMatchObject([
      { ...fields, duration_ms: Date.parse(ts_end) - Date.parse(ts_start) },
    ]);
  });

  test('the mapping reads a report that is no run record', async () => {
    const { scan, runs } = await openPortfolio({
      'busmatrix.yaml': blocks('docs/records.md', 'yaml')[0].replace('../', ''),
      'mailer/reports/0314.json': {
        status: 'bounced',
        summary: { sent_at: '2026-03-01T06:00:00Z' },
        attachments: [{ file: 'monday.md' }],
      },
    });
    await scan();
    expect(await runs()).toMatchObject([
      {
        run_id: '0314',
        project_id: 'mailer',
        status: 'error',
        ts_end: '2026-03-01T06:00:00.000Z',
        outputs: [{ bus: 'digest_bus', path: 'monday.md' }],
      },
    ]);
  });

  test('the manifest is complete, and its checksum is checked', async () => {
    const text = blocks('docs/evidence.md', 'json')[0].replace(/\w+…/, sha('events'));
    const { run_id, project_id, outputs } = JSON.parse(text);
    const { send, write, scan, findings } = await openPortfolio({
      'projects.csv': `project_id,reads_buses,writes_buses\n${project_id},,\n`,
      'manifest.json': text,
      [outputs[0].path]: Buffer.from('events'),
    });
    await send({ run_id, project_id, status: 'success', manifest_pointer: 'manifest.json' });
    expect(await findings()).toEqual([]);
    await write({ [outputs[0].path]: Buffer.from('other events') });
    await scan();
    expect(await findings()).toMatchObject([{ rule: 'hash-mismatch' }]);
  });
});

describe('commands', () => {
  /** The lines that call busmatrix or curl. Those that serve for ever or need PostgreSQL have tests of their own. */
  function commandsOf(name: string) {
    const workflow = blocks(name, 'yaml').flatMap((code) => code.match(/(?<=run: npx )busmatrix.*/g) ?? []);
    const lines = blocks(name, 'sh').flatMap((code) => code.replaceAll('\\\n', '').split('\n'));
    return [...lines, ...workflow].filter(
      (line) => /^busmatrix (?!serve)/.test(line) || (hasCurl && /^curl /.test(line)),
    );
  }

  function helpExamples() {
    let text = '';
    for (const command of allCommands())
      command.configureOutput({ writeOut: (part) => (text += part) }).outputHelp();
    return text.match(/(?<=^ {2})busmatrix .*/gm);
  }

  /** What the examples take for granted. */
  async function setStage() {
    const dir = scratchFolder({
      'busmatrix.yaml': JSON.stringify({
        registry: ['projects.csv', '*.product.yaml'],
        sources: ['made.jsonl'],
        contracts: { assets: 'note.yaml' },
        alerts: { targets: [{ name: 'team', type: 'slack', url: (await startReceiver()).url, pace: '1ms' }] },
        rules: { 'not-admitted': 'off', 'unused-declaration': 'off', 'no-producer': 'off' },
      }),
      'projects.csv': 'project_id,reads_buses,writes_buses\ndigests,summary_bus,digest_bus\n',
      'tagger.product.yaml': PRODUCT,
      'store.product.yaml': SECOND_FORM,
      'note.yaml': ASSET,
      'trivy.json': trivy(),
      'p99.json': { p99_ms: 200 },
      'costs.csv': 'project;date;cost\ndigests;2026-03-01;1,250\n',
      'export/part_0.csv': 'project,date,cost\ndigests,2026-03-02,4\n',
      'old-runs.jsonl.gz': gzipSync(JSON.stringify({ run_id: 'old', status: 'success' })),
      'made.jsonl': [record('digests', 'made', 0, { job: 'compile', outputs: ['sales/orders.csv'] })],
      'buses/summaries/monday.json': {},
      'out/monday.md': 'A digest',
      'buses/digests/monday.md': 'A digest',
    });
    await busmatrixJson(dir, ['scan']);
    const snapshot = await busmatrixJson(dir, ['snapshot']);
    writeFiles(dir, { 'old.json': snapshot, 'new.json': snapshot });
    return { dir, snapshot };
  }

  const pages = PAGES.filter((name) => !/getting-started|performance/.test(name))
    .map((name) => [name, commandsOf(name)])
    .filter(([, lines]) => lines.length > 0);

  test.each([...pages, ['--help', helpExamples()]])('those in %s succeed', async (_, lines) => {
    const { dir, snapshot } = await setStage();
    const isNamed = (pattern) => lines.some((line) => pattern.test(line));
    const url = isNamed(/https?:/) && (await serve(dir)).url;
    const token = isNamed(/revoke/) && (await makeToken(dir, 'read')).id;
    const sender = isNamed(/token create/) && isNamed(/--server/) ? await makeToken(dir, 'ingest') : null;
    const env = { GITHUB_STEP_SUMMARY: `${dir}/summary.md`, BUSMATRIX_TOKEN: sender?.token ?? '' };
    for (const line of lines) {
      const here = line
        .replace(/https?:\/\/[\w.:-]+/, url)
        .replace(/ \/(backups|tmp)\//, ' ')
        .replace(/ -- .*/, ' -- true')
        .replace('revoke ID', `revoke ${token}`)
        .replace('3fa85f', snapshot.snapshot_id.slice(0, 6))
        .replace('2026-03-01', new Date().toISOString().slice(0, 10));
      const { code, stdout, stderr } = await shell(dir, here, env);
      expect(code, `${line}\n${stdout}${stderr}`).toBe(0);
    }
  });
});
