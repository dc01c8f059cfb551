/** Numbers and lists, for people. */
import { grouped } from '../base/errors.js';

/** The members of a list that are spelled out: about a line of short names. */
export const MOST_LISTED = 12;

export function listed<T>(items: readonly T[], show: (item: T, i: number) => string, separator: string = ', '): string {
  const more = items.length > MOST_LISTED ? [`… ${grouped(items.length - MOST_LISTED)} more`] : [];
  return [...items.slice(0, MOST_LISTED).map(show), ...more].join(separator);
}

/** `units` / `scale`, a power of ten, to all of its places. It moves the point, so nothing is rounded. */
export function decimalText(units: number, scale: number): string {
  const places = String(scale).length - 1;
  if (places === 0) return String(units);
  const digits = String(Math.abs(units)).padStart(places + 1, '0');
  return `${units < 0 ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}
