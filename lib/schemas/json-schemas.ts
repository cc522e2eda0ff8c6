import { z } from 'zod';
import { configShape } from '../portfolio/config-shape';
import { runRecordShape } from './run-record';

/** The files of the package's `schemas` folder, by name. A test keeps that folder equal to this. */
export function jsonSchemas(): Record<string, object> {
  const options = { io: 'input', target: 'draft-7' } as const;
  return {
    'run-record.schema.json': { title: 'busmatrix run record', ...z.toJSONSchema(runRecordShape, options) },
    'busmatrix.schema.json': {
      title: 'busmatrix.yaml',
      ...z.toJSONSchema(configShape, {
        ...options,
        // The configuration reads a number as the text that it was typed as.
        override: ({ jsonSchema }) => {
          if (jsonSchema.type !== 'string' || jsonSchema.enum) return;
          Object.assign(jsonSchema, {
            type: undefined,
            anyOf: [{ type: 'string' }, { type: 'number' }],
            minLength: undefined,
          });
        },
      }),
    },
  };
}
