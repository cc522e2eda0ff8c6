import { expect, test } from 'vitest';
import { shortenMiddle, splitQuoted, visible } from './format';

test('control characters become visible, and line breaks and letters stay', () => {
  expect(visible('a\0b\u001b[0m\u202e')).toBe('a\\u0000b\\u001b[0m\\u202e');
  expect(visible('año\n\t50%')).toBe('año\n\t50%');
});

test('a long id keeps both ends and whole characters', () => {
  expect(shortenMiddle('abcdefghij', 7)).toBe('abc…hij');
  expect(shortenMiddle('abcdefg', 7)).toBe('abcdefg');
  expect(shortenMiddle('😀'.repeat(9), 5)).toBe('😀😀…😀😀');
});

test('backticks quote a command, and those in a name stay', () => {
  expect(splitQuoted('Use `busmatrix run`, or (`when`).')).toEqual([
    'Use ',
    'busmatrix run',
    ', or (',
    'when',
    ').',
  ]);
  expect(splitQuoted('Retire a`b`c, or d`')).toEqual(['Retire a`b`c, or d`']);
});
