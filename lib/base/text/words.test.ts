import { expect, test } from 'vitest';
import { formatRate, withZone } from './words';

test('a rate is rounded, but never to all or none', () => {
  expect([0, 0.001, 11 / 12, 0.999, 1].map(formatRate)).toEqual(['0%', '1%', '92%', '99%', '100%']);
});

test('a zone is named unless it is UTC', () => {
  expect(withZone('At 02:00', 'UTC')).toBe('At 02:00');
  expect(withZone('At 02:00', 'Asia/Tokyo')).toBe('At 02:00 (Asia/Tokyo)');
});
