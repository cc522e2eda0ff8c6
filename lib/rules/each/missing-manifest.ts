import { nameOf } from '../../runs/place';
import { NO_OUTPUTS, pass, unknown, type Rule } from '../rule';

export const missingManifest: Rule = {
  id: 'missing-manifest',
  title: 'Missing manifest',
  invariant: '2',
  severity: 'error',
  mendIn: 'record',
  needsEnd: true,
  fix: () => "Write a manifest for each run, and name it in the record's manifest_pointer.",
  *judgeRun({ run }) {
    if (run.outputs === null) yield unknown(NO_OUTPUTS);
    for (const output of run.writes.filter(({ isItem }) => isItem)) {
      const pointer = output.written.manifest ?? run.manifest;
      yield pointer
        ? pass(`The record names the manifest ${pointer}.`)
        : unknown(`The record names no manifest for ${nameOf(output)}.`);
    }
  },
};
