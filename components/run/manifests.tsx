import { listOf } from '@/lib/base/text/words';
import type { RunDetail } from '@/lib/model/shapes/runs';
import { CircleCheck, CircleHelp, CircleMinus, CircleX, History, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Card } from '../ui/card';
import { Code } from '../ui/code';
import { Capped, CappedRows } from '../ui/disclosure';
import { TextLink } from '../ui/link';
import { Signal, type Look } from '../ui/status';
import { Name, Text } from '../ui/text';
import { Ago } from '../ui/time';
import { provenanceHref } from '../url/search-params';

type Manifest = RunDetail['manifests'][number];
type ListedFile = Manifest['files'][number];

const ROW = 'grid grid-cols-1 items-start gap-x-3 gap-y-1 sm:grid-cols-[7.5rem_minmax(0,1fr)]';

const STATE_LOOKS: Record<Manifest['state'], Look> = {
  present: { label: 'Present', icon: CircleCheck, tone: 'good' },
  cleaned: { label: 'Cleaned away', icon: History, tone: 'idle' },
  absent: { label: 'Absent', icon: CircleX, tone: 'bad' },
  unknown: { label: 'Unknown', icon: CircleHelp, tone: 'idle' },
};

const RESULT_LOOKS: Record<ListedFile['result'], Look> = {
  match: { label: 'Match', icon: CircleCheck, tone: 'good' },
  mismatch: { label: 'Mismatch', icon: CircleX, tone: 'bad' },
  superseded: { label: 'Superseded', icon: History, tone: 'idle' },
  gone: { label: 'Gone', icon: TriangleAlert, tone: 'warn' },
  unknown: { label: 'Unknown', icon: CircleHelp, tone: 'idle' },
  unchecked: { label: 'Unchecked', icon: CircleMinus, tone: 'idle' },
};

const NAMED_BY: Record<Manifest['via'], string> = {
  record: 'the record',
  index: 'the bus’s index',
  artifact: 'the artifact',
};

function FileRow({ file: { path, name, expected, actual, result, note } }: { file: ListedFile }): ReactNode {
  return (
    <li className={ROW}>
      <Signal {...RESULT_LOOKS[result]} />
      <div className="user-text">
        <TextLink href={provenanceHref({ name })} title="Provenance">
          <Code>{path}</Code>
        </TextLink>
        <div className="text-muted text-xs/5">
          {expected && (
            <p>
              {result === 'mismatch' ? 'Expected' : 'SHA-256'}{' '}
              <Name mono most={25}>
                {expected}
              </Name>
            </p>
          )}
          {result === 'mismatch' && actual && (
            <p>
              Found{' '}
              <Name mono most={25}>
                {actual}
              </Name>
            </p>
          )}
          {note && <Text>{note}</Text>}
        </div>
      </div>
    </li>
  );
}

function ManifestBlock({ manifest }: { manifest: Manifest }): ReactNode {
  const { path, via, state, note, seen_at, lacks, files } = manifest;
  const faultsFirst = files.toSorted(
    (a, b) => Number(b.result === 'mismatch') - Number(a.result === 'mismatch'),
  );
  return (
    <div className="divide-y">
      <div className={`bg-page px-4 py-2.5 ${ROW}`}>
        <Signal {...STATE_LOOKS[state]} />
        <div className="user-text">
          <Code>{path}</Code>
          <p className="text-muted text-xs/5">
            Manifest named by {NAMED_BY[via]}
            {seen_at && (
              <>
                {' '}
                · seen <Ago time={seen_at} />
              </>
            )}
            {note && <Text>{` · ${note}`}</Text>}
            {lacks.length > 0 && <span className="text-warn"> · lacks {listOf(lacks)}</span>}
          </p>
        </div>
      </div>
      {files.length > 0 && (
        <div>
          <CappedRows items={faultsFirst} most={8}>
            {(file) => <FileRow file={file} />}
          </CappedRows>
        </div>
      )}
    </div>
  );
}

export function Manifests({ manifests }: { manifests: Manifest[] }): ReactNode {
  if (manifests.length === 0) return null;
  return (
    <Card title="Manifests" count={manifests.length} aside="Each file against its checksum">
      <Capped items={manifests} most={4}>
        {(rows) => (
          <div className="divide-y">
            {rows.map((manifest, index) => (
              <ManifestBlock key={index} manifest={manifest} />
            ))}
          </div>
        )}
      </Capped>
    </Card>
  );
}
