import { compile } from '@jmespath-community/jmespath';
import * as z from 'zod';
import { errorMessage } from '../../../base/core/errors';
import { STATES } from '../../../base/core/vocabulary';
import { isKnownEncoding } from '../../../base/text/decode';
import { nearest } from '../../../base/text/nearest';
import { parseDuration } from '../../../base/time/duration';
import { isTimeZone, parseTime } from '../../../base/time/parse-time';
import { stateName } from '../project';

export const text = z.string().trim().min(1, 'expected some text');

export function oneOrMany<T extends z.ZodType>(shape: T): z.ZodType<z.output<T>[]> {
  return z.union([z.array(shape), shape]).transform((value) => (Array.isArray(value) ? value : [value]));
}

/** One of a few words, in any letter case. */
export function word<const T extends readonly [string, ...string[]]>(words: T): z.ZodType<T[number], string> {
  return text
    .toLowerCase()
    .superRefine((value, context) => {
      if (words.includes(value)) return;
      const choice = words.length > 10 ? `a known name such as ${nearest(value, words)}` : words.join(', ');
      context.addIssue({ code: 'custom', message: `expected ${choice}`, input: value });
    })
    .meta({ enum: [...words] });
}

/** In milliseconds. */
export const duration = text.transform((value, context) => {
  const span = parseDuration(value);
  if (span === null) context.addIssue({ code: 'custom', message: 'expected a span such as 30m, 26h or 7d' });
  return span ?? z.NEVER;
});

/** A span in milliseconds, or the word for going by the schedules of a bus's writers. */
export const freshWithin = text.transform((value, context) => {
  const span = /^(by (their )?)?schedules?$/i.test(value) ? ('schedule' as const) : parseDuration(value);
  if (span === null)
    context.addIssue({
      code: 'custom',
      message: 'expected a span such as 30m, 26h or 7d, or the word schedule',
    });
  return span ?? z.NEVER;
});

/** The age beyond which runs are deleted. Whoever writes `6m` there is more likely to mean months than minutes. */
export const age = text
  .refine((value) => !/^[\d.]+ ?m$/i.test(value), 'm is minutes: write days, such as 180d, or else min')
  .pipe(duration);

/** Stays text, because its meaning depends on the portfolio's time zone. */
export const date = text.refine(
  (value) => parseTime(value, 'UTC') !== null,
  'expected a date such as 2027-06-30',
);

export const timeZone = text.refine(isTimeZone, 'expected an IANA time zone such as Europe/Copenhagen');

export const encoding = text.refine(
  isKnownEncoding,
  'expected an encoding such as windows-1252 or shift_jis',
);

export const jmesPath = text.superRefine((value, context) => {
  try {
    compile(value);
  } catch (error) {
    context.addIssue({ code: 'custom', message: `not JMESPath (${errorMessage(error)})`, input: value });
  }
});

export function keyed<K extends string, T extends z.ZodType>(
  keys: readonly K[],
  shape: T,
): z.ZodObject<Record<K, z.ZodOptional<T>>, z.core.$strict> {
  return z.strictObject(Object.fromEntries(keys.map((key) => [key, shape.optional()]))) as z.ZodObject<
    Record<K, z.ZodOptional<T>>,
    z.core.$strict
  >;
}

/** YAML hands numbers over as the text that they were typed as. */
export function numberFrom(least: number, most: number): z.ZodType<number> {
  const expected =
    most >= 1e12 ? `expected a number of at least ${least}` : `expected a number from ${least} to ${most}`;
  return z
    .union([z.number(), text])
    .refine((value) => Number(value) >= least && Number(value) <= most, expected)
    .transform(Number);
}

/** A lifecycle state, or a synonym of one. */
export const state = text.transform(stateName).pipe(word(STATES));
