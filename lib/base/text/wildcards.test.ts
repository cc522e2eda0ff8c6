import fc from 'fast-check';
import { expect, test } from 'vitest';
import { globMatcher, matchesWildcards } from './wildcards';

test('wildcards match as a regular expression would', () => {
  const textOf = (...chars: string[]) => fc.string({ unit: fc.constantFrom(...chars), maxLength: 6 });
  fc.assert(
    fc.property(textOf('a', '/', '*', '?'), textOf('a', 'b', '/'), (pattern, text) => {
      const plain = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`);
      expect(matchesWildcards(pattern, text)).toBe(plain.test(text));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test.each([
  ['out/*.csv', 'out/a.csv', true],
  ['out/*.csv', 'out/deep/a.csv', false],
  ['out/**/*.csv', 'out/a.csv', true],
  ['out/**/*.csv', 'out/deep/er/a.csv', true],
  ['out/d*', 'out/deep/a.csv', true],
  ['out/{date}*.csv', 'out/{date}.csv', true],
  ['s3://l/*x*x*x*x*x*x*x*b', `s3://l/${'x'.repeat(500)}`, false],
])('%s against %s is %s', (glob, path, isMatch) => {
  expect(globMatcher(glob)(path)).toBe(isMatch);
});
