import { z } from 'zod';

const setting = z
  .string()
  .optional()
  .transform((value) => value || undefined);

const environmentShape = z.object({
  BUSMATRIX_DATA_DIR: setting,
  /** Serves the dashboard from source, with hot reload. */
  BUSMATRIX_DEV: setting,
});

export type Environment = z.output<typeof environmentShape>;

export function readEnvironment(): Environment {
  return environmentShape.parse(process.env);
}
