import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { busmatrixJson, serve } from '../support/command';
import { scratchFolder } from '../support/folder';
import { bearer, makeToken, rawRequest } from '../support/http';
import { answersOf, copyOf } from './copy';

const WIRE = 'corpus/openlineage-python-client/wire';
const REPLACED = /^(host|content-length|content-encoding|authorization)$/i;

it.each(['identity', 'gzip'])(
  "stores the Python client's requests, with a token and %s encoding",
  async (encoding) => {
    const dir = scratchFolder();
    const { token } = await makeToken(dir, 'ingest');
    const server = await serve(dir);
    const lines = readFileSync(join(copyOf(WIRE), 'requests.jsonl'), 'utf8')
      .trimEnd()
      .split('\n');
    let accepted = 0;
    for (const { method, headers, body } of lines.map((line) => JSON.parse(line))) {
      // One request is the GET that the client made of a redirect.
      if (method !== 'POST') continue;
      const kept = Object.fromEntries(
        Object.entries<string>(headers).filter(([name]) => !REPLACED.test(name)),
      );
      const plain = Buffer.from(JSON.stringify(body));
      const response = await rawRequest(
        `${server.url}/api/v1/lineage`,
        { method, headers: { ...kept, ...bearer(token), 'Content-Encoding': encoding } },
        [encoding === 'gzip' ? gzipSync(plain) : plain],
      );
      expect(response.status).toBe(200);
      accepted += (await response.json()).accepted;
    }

    const { distinct_bodies, all_runs } = answersOf(WIRE);
    const { runs } = await busmatrixJson(dir, ['runs']);
    expect(accepted).toBe(distinct_bodies);
    expect(runs.map(({ run_id }: { run_id: string }) => run_id).sort()).toEqual(
      all_runs.map(([id]: string[]) => id).sort(),
    );
  },
);
