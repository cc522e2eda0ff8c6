import { busNamed } from './buses';
import { iso } from './clock';
import { formatPath, formatPointer } from './format-paths';
import { facet, lineageEvent } from './lineage-events';
import { PROJECTS, rootOf, type Dialect } from './projects';
import { jsonDocument, jsonLines, type DemoRun, type Files, type Pointer } from './run';
import { twistAt } from './story';
import { WAREHOUSE, warehouseEvents } from './warehouse';

export const RECORD_LOCATIONS: Record<Dialect, string> = {
  contract: 'run_records.jsonl',
  'file-per-run': 'runs',
  openlineage: 'lineage/events.jsonl',
};

export function recordFiles(history: DemoRun[], now: number): Files {
  const files: Files = new Map();
  for (const project of PROJECTS) {
    const runs = history.filter((run) => run.project === project);
    const location = `${rootOf(project)}/${RECORD_LOCATIONS[project.dialect]}`;
    if (project.dialect === 'contract') {
      files.set(location, runs.map((run) => contractLines(run, now)).join(''));
    } else if (project.dialect === 'openlineage') {
      files.set(location, jsonLines(runs.flatMap(lineageEvents)));
    } else {
      for (const run of runs)
        files.set(`${location}/${run.runId}.run_record.json`, jsonDocument(ownRecord(run)));
    }
  }
  return files.set(
    `${rootOf(WAREHOUSE)}/${RECORD_LOCATIONS[WAREHOUSE.dialect]}`,
    jsonLines(warehouseEvents(now)),
  );
}

function isoIfKnown(time: number | undefined): string | undefined {
  return time === undefined ? undefined : iso(time);
}

function details(run: DemoRun): object {
  return {
    errors: run.failure ? [run.failure] : [],
    warnings: run.warnings,
    counters: run.counters,
    schema_versions: run.project.writes.map((bus) => busNamed(bus).schema),
    log_path: formatPath(run.project, run.logPath),
    environment: {
      git_commit: run.commit,
      python: '3.12.4',
      host: `${run.project.group.toLowerCase()}-worker`,
    },
  };
}

function contractLines(run: DemoRun, now: number): string {
  const { project } = run;
  const line = JSON.stringify({
    run_id: run.runId,
    project_id: project.id,
    job: project.job,
    ts_start: iso(run.start),
    ts_end: isoIfKnown(run.end),
    status: run.status,
    inputs: run.inputs.map((input) => formatPointer(project, input)),
    outputs: run.outputs.map((output) => formatPointer(project, output)),
    manifest_pointer: formatPath(project, run.manifestPath),
    stages: run.stages.map(({ name, status, start, end }) => ({
      name,
      status,
      ts_start: iso(start),
      ts_end: isoIfKnown(end),
    })),
    ...details(run),
  });
  return twistAt(project.id, now - run.start).tornRecord ? `${line.slice(0, 90)}\n${line}\n` : `${line}\n`;
}

const OWN_WORDS: Partial<Record<DemoRun['status'], string>> = {
  success: 'ok',
  partial_success: 'WARN',
  error: 'failed',
};

function ownRecord(run: DemoRun): object {
  const { project } = run;
  return {
    run_id: run.runId,
    project: project.id,
    entrypoint: project.job,
    started_at: iso(run.start),
    completed_at: isoIfKnown(run.end),
    status: OWN_WORDS[run.status] ?? run.status,
    inputs: { items: run.inputs.map((input) => formatPointer(project, input)) },
    outputs: {
      artifacts: run.outputs.map((output) => formatPointer(project, output)),
      manifest_path: formatPath(project, run.manifestPath),
    },
    stage_results: run.stages.map(({ name, status, start, end }) => ({
      name,
      status: OWN_WORDS[status] ?? status,
      started_at: iso(start),
      completed_at: isoIfKnown(end),
    })),
    ...details(run),
  };
}

function lineageEvents(run: DemoRun): object[] {
  const { project, failure } = run;
  const job = { namespace: project.id, name: project.job };
  const event = (type: string, time: number, facets: object, outputs: Pointer[]): object =>
    lineageEvent(
      type,
      time,
      { runId: run.runId, facets },
      job,
      run.inputs.map(dataset),
      outputs.map(dataset),
    );
  const start = event('START', run.start, {}, []);
  if (run.end === undefined) return [start];

  if (failure) {
    const { message, traceback } = failure;
    const errorMessage = facet({ message, programmingLanguage: 'python', stackTrace: traceback });
    return [start, event('FAIL', run.end, { errorMessage }, [])];
  }
  const busmatrix = facet({ manifest_pointer: formatPath(project, run.manifestPath) });
  return [start, event('COMPLETE', run.end, { busmatrix }, run.outputs)];
}

function dataset({ path = '' }: Pointer): object {
  const { protocol, host, pathname } = new URL(path);
  return { namespace: `${protocol}//${host}`, name: pathname.slice(1) };
}
