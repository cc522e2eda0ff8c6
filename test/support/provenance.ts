import { provenanceShape } from '@/lib/model/shapes/provenance';
import { getProvenance } from '@/lib/query/provenance/get-provenance';
import { LIMITS } from '@/lib/query/provenance/limits';
import type { FileTree } from './folder';
import { openPortfolio } from './portfolio';
import { jobRun, minute } from './records';

export function event(
  eventType: string,
  job: string,
  at: number,
  inputs: string[],
  outputs: string[],
  facets = {},
) {
  const datasets = (names: string[]) => names.map((name) => ({ namespace: 'shop', name }));
  return {
    eventType,
    eventTime: minute(at),
    run: { runId: job },
    job: { namespace: 'p', name: job, facets },
    inputs: datasets(inputs),
    outputs: datasets(outputs),
  };
}

const label = ({ name, run }) => `${name} ${run?.run_id ?? '-'}`;

export function asker({ tower }) {
  return async (name: string, query: object = {}, limits: object = {}) => {
    const answer = provenanceShape.parse(
      await getProvenance(tower, { name, ...query }, { ...LIMITS, ...limits }),
    );
    const all = [answer.item, ...answer.upstream, ...answer.downstream];
    return {
      ...answer,
      self: label(answer.item),
      up: answer.upstream.map(label),
      down: answer.downstream.map(label),
      redo: answer.jobs.map(({ job }) => job),
      stale: all.filter(({ out_of_date }) => out_of_date).map(({ name }) => name),
    };
  };
}

export async function store(records: object[], files: FileTree = {}) {
  const portfolio = await openPortfolio(files);
  await portfolio.send(...records);
  return { ...portfolio, ask: asker(portfolio) };
}

export const CHAIN = [
  jobRun('fetch', 0, ['https://example.org/feed'], ['raw.csv']),
  jobRun('clean', 10, ['raw.csv'], ['clean.csv']),
  jobRun('report', 20, ['clean.csv', 'raw.csv'], ['report.md']),
  jobRun('mail', 30, ['report.md'], []),
];
