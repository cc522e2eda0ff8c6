import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { TROUBLED } from '../support/answers';
import { busmatrix, busmatrixJson } from '../support/command';
import { DATABASES, testEnvironment } from '../support/database';
import { scratchFolder, writeFiles } from '../support/folder';
import { asset } from '../support/governance';
import { minute } from '../support/records';

const HERE = import.meta.dirname;
const PRESENT = readdirSync(join(HERE, '../../db/migrations/sqlite')).filter((name) =>
  name.endsWith('.sql'),
).length;
const VERSIONS = Array.from({ length: PRESENT }, (_, at) => at + 1);

const FILES = {
  ...TROUBLED,
  'note.json': asset('note', '1.0.0'),
  'samples.jsonl': [{ project_id: 'writer', ts: minute(0), throughput: 12, error_rate: 0.5 }],
  'costs.csv': `project,date,cost\nwriter,${minute(0).slice(0, 10)},4.25\n`,
};
const FILLING = [
  'scan',
  'token create --scope read --name viewer',
  'asset register note.json',
  'telemetry samples.jsonl costs.csv',
  'lifecycle promote reader deprecated --actor ci --reason replaced',
];
const QUESTIONS = [
  'runs',
  'runs --project writer --bus event_bus',
  'quarantine',
  'snapshot --list',
  'token list',
  'asset resolve note 1.x',
  'lifecycle audit',
  'lifecycle verify',
  `analytics --at ${minute(2 * 24 * 60)}`,
];

// RECORD_FORMAT=1 writes the fixture of a new format.
test.runIf(process.env.RECORD_FORMAT && !existsSync(`${HERE}/${PRESENT}.json`))(
  'records the present format',
  async () => {
    const dir = scratchFolder(FILES);
    for (const command of FILLING)
      expect((await busmatrix(dir, command.split(' '))).code, command).toBeLessThan(2);
    const answers = {};
    for (const command of QUESTIONS) answers[command] = await busmatrixJson(dir, command.split(' '));
    await busmatrix(dir, ['backup', 'copy.db']);
    writeFileSync(`${HERE}/${PRESENT}.db.gz`, gzipSync(readFileSync(`${dir}/copy.db`), { level: 9 }));
    writeFileSync(`${HERE}/${PRESENT}.json`, JSON.stringify({ files: FILES, answers }, null, 2));
  },
);

test.each(VERSIONS.flatMap((version) => DATABASES.map((kind) => [version, kind] as const)))(
  'a store of format %i gives its recorded answers on %s',
  async (version, kind) => {
    const { files, answers } = JSON.parse(readFileSync(`${HERE}/${version}.json`, 'utf8'));
    const dir = scratchFolder(files);
    const env = await testEnvironment(kind);
    writeFiles(dir, { '.busmatrix/busmatrix.db': gunzipSync(readFileSync(`${HERE}/${version}.db.gz`)) });
    if (kind === 'postgresql')
      expect(await busmatrix(dir, ['copy-store'], { env })).toMatchObject({ code: 0 });
    for (const [command, answer] of Object.entries<object>(answers))
      expect(await busmatrixJson(dir, command.split(' '), { env }), command).toMatchObject(answer);
  },
);
