import type { z } from 'zod';
import { CodedError } from '../errors';
import { explainIssues } from '../text/explain-issues';

export function parseInput<T extends z.ZodType>(shape: T, input: unknown): z.output<T> {
  const result = shape.safeParse(input, { reportInput: true });
  if (result.success) return result.data;
  const problems = explainIssues(shape, result.error.issues).map(({ message }) => message);
  throw new CodedError('bad-request', problems.join('; '));
}
