import { DateTime, IANAZone } from 'luxon';
import { DAY, floorTo, HOUR, MINUTE, toIso } from './format';

/** Hours east of UTC. */
// prettier-ignore
const ABBREVIATIONS = new Map(Object.entries({
  Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, MET: 1, MEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3,
  MSK: 3, WAT: 1, CAT: 2, SAST: 2, EAT: 3, IDT: 3, PKT: 5, WIB: 7, WITA: 8, WIT: 9, HKT: 8, SGT: 8, JST: 9, KST: 9,
  AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13, BRT: -3, NST: -3.5, NDT: -2.5,
  EST: -5, EDT: -4, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10,
}));

/** Abbreviations that several regions use. PST is also above, because RFC 5322 gives it to the Pacific coast. */
const SHARED = new Map(
  Object.entries({
    ADT: [-3, 4],
    AST: [-4, 3],
    BST: [1, 6],
    CDT: [-5, -4],
    CST: [-6, -5, 8],
    IST: [1, 2, 5.5],
    PST: [-8, 8],
  }),
);

const OFFSET = /^(?:UTC|GMT)?([+-])(\d\d?)(?::?([0-5]\d))?(?::00)?$/i;

// Asking Intl about a name takes a tenth of a millisecond, and a file repeats its zone on every line.
const validZones = new Set<string>();

export function isTimeZone(name: string): boolean {
  if (!validZones.has(name) && IANAZone.isValidZone(name)) validZones.add(name);
  return validZones.has(name);
}

export function isZoneAbbreviation(word: string): boolean {
  return ABBREVIATIONS.has(word.toUpperCase()) || SHARED.has(word.toUpperCase());
}

/** What a clock in `zone` shows at `time`, as if in UTC. */
export function toWallClock(time: number, zone: string): number {
  return zone === 'UTC' ? time : time + IANAZone.create(zone).offset(time) * MINUTE;
}

/** `toWallClock` for many times. Asking for an offset is slow, and on most days the offset does not change. */
export function toWallClocks(times: readonly number[], zone: string): number[] {
  const offsets = new Map<number, number>();
  const offsetAt = (midnight: number): number => {
    if (!offsets.has(midnight)) offsets.set(midnight, toWallClock(midnight, zone) - midnight);
    return offsets.get(midnight) ?? 0;
  };
  return times.map((time) => {
    const day = floorTo(time, DAY);
    return offsetAt(day) === offsetAt(day + DAY) ? time + offsetAt(day) : toWallClock(time, zone);
  });
}

/** Such as 2026-03-07 02:00. */
export function formatWallClock(time: number, zone: string): string {
  return toIso(toWallClock(time, zone)).slice(0, 16).replace('T', ' ');
}

/** `wall` is what a clock in `zone` shows, as if in UTC. Of a time that occurs twice when the clocks go back, the earlier. */
export function fromWallClock(wall: number, zone: string): number {
  if (zone === 'UTC') return wall;
  const local = DateTime.fromMillis(wall, { zone: 'utc' }).setZone(zone, { keepLocalTime: true });
  return Math.min(...local.getPossibleOffsets().map((time) => time.toMillis()));
}

/**
 * The instants at which a clock shows `wall` in a zone that is written as an offset, an abbreviation or an IANA name.
 * An abbreviation that regions share gives several, unless `home` is one of those regions.
 */
export function instantsIn(wall: number, written: string, home: string): number[] {
  const [, sign, hours, minutes = 0] = OFFSET.exec(written) ?? [];
  if (sign) {
    const offset = Number(hours) * HOUR + Number(minutes) * MINUTE;
    return Number(hours) > 23 ? [] : [sign === '-' ? wall + offset : wall - offset];
  }
  if (written.includes('/')) return isTimeZone(written) ? [fromWallClock(wall, written)] : [];

  const usual = ABBREVIATIONS.get(written.toUpperCase());
  const shared = (SHARED.get(written.toUpperCase()) ?? []).map((offset) => wall - offset * HOUR);
  const atHome = shared.filter((time) => time + IANAZone.create(home).offset(time) * MINUTE === wall);
  if (atHome.length > 0) return atHome;
  return usual === undefined ? shared : [wall - usual * HOUR];
}
