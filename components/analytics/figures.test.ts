import { expect, test } from 'vitest';
import { formatMoney, formatScore, logAxis } from './figures';

test('a score is never rounded up to a perfect one', () => {
  expect([99.99, 100, 57.3].map((score) => formatScore(score))).toEqual(['99.9', '100.0', '57.3']);
});

test('currencies stay apart, and no cost is not zero', () => {
  const money = [
    { amount: 1200, currency: 'EUR' },
    { amount: 0.0042, currency: 'USD' },
  ];
  expect(formatMoney(money)).toBe('1,200.00 EUR and 0.0042 USD');
  expect(formatMoney([])).toBe('–');
});

test('a logarithmic axis leaves out zero, and always has a tick', () => {
  expect(logAxis([0, 2, 3000]).ticks).toEqual([1, 10, 100, 1000, 10_000]);
  expect(logAxis([0]).ticks).toEqual([1]);
});
