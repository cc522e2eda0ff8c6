const MINUTE = 60_000;

/** Tests count minutes from here. */
export const EPOCH = Date.parse('2026-03-01T00:00:00Z');

export function minute(count: number) {
  return new Date(EPOCH + count * MINUTE).toISOString();
}

/** A complete, successful run of one minute that touches nothing. Set a field to undefined to drop it. */
export function record(project: string, runId: string, startMinute: number, fields: object = {}) {
  return {
    run_id: runId,
    project_id: project,
    ts_start: minute(startMinute),
    ts_end: minute(startMinute + 1),
    status: 'success',
    inputs: [],
    outputs: [],
    ...fields,
  };
}

/** A run of one job of the project `p`, with the id `job@minute`. */
export function jobRun(
  job: string,
  startMinute: number,
  inputs: unknown[],
  outputs: unknown[],
  fields: object = {},
) {
  return record('p', `${job}@${startMinute}`, startMinute, { job, inputs, outputs, ...fields });
}
