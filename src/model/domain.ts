/** Sets of integers. One costs what its description does, however many values it has, until `membersOf` lists them. */
import { rank, sortedSet, unionOf } from '../../encodings/sorted.js';
import { NValueError, quote } from '../base/errors.js';
import { LIMITS, within } from '../base/limits.js';

/**
 * The integers from `min` to `max`, less any holes. It is plain data, which threads can send, and is often shared
 * between variables. A problem's domains are never empty. Only this file reads `runs` and `values`.
 */
export interface Domain {
  readonly min: number;
  readonly max: number;
  readonly size: number;
  /** The first and the last value of each run between the holes, end to end. */
  readonly runs: readonly number[] | undefined;
  /** Whether it was given value by value, so that listing it costs no more than reading it did. */
  readonly isListed: boolean;
  /** All the values, where they were given so or have been asked for. */
  values: readonly number[] | undefined;
}

export type Span = readonly [from: number, to: number];

/** Values. A domain with no more may be listed for each of its uses. */
export const NARROW = 1000;
/** Values. A range with more is not tried value by value, even once for each constraint. */
const WIDE = 10_000;

/** Either end may be infinite. It is empty if it runs downwards. */
export function intervalOf(min: number, max: number): Domain {
  return min > max
    ? domainFrom([])
    : { min, max, size: max - min + 1, runs: undefined, isListed: false, values: undefined };
}

/** `values` ascend, and are kept. */
export function domainFrom(values: readonly number[]): Domain {
  return {
    min: values[0] ?? Infinity,
    max: values.at(-1) ?? -Infinity,
    size: values.length,
    runs: undefined,
    isListed: true,
    values,
  };
}

/** The union of spans that may overlap and come in any order. */
export function domainOf(spans: readonly Span[]): Domain {
  const runs: number[] = [];
  let size = 0;
  for (const [from, to] of spans.toSorted((a, b) => a[0] - b[0])) {
    const last = runs.at(-1) ?? NaN;
    if (from > to || to <= last) continue;
    size += from <= last ? to - last : to - from + 1;
    if (from <= last + 1) runs[runs.length - 1] = to;
    else runs.push(from, to);
  }
  if (runs.length === 2) return intervalOf(runs[0], runs[1]);
  return size <= runs.length
    ? domainFrom(listOfRuns(runs))
    : { min: runs[0], max: runs.at(-1)!, size, runs, isListed: false, values: undefined };
}

/** A domain that a user wrote. */
export function declaredDomain(spans: readonly Span[]): Domain {
  const domain = domainOf(spans);
  if (domain.size === 0) throw new NValueError('input', 'the domain is empty');
  return domain;
}

function listOfRuns(runs: readonly number[]): number[] {
  const values: number[] = [];
  for (let i = 0; i < runs.length; i += 2) for (let value = runs[i]; value <= runs[i + 1]; value++) values.push(value);
  return values;
}

export function isInterval({ min, max, size }: Domain): boolean {
  return size === max - min + 1;
}

/** The values in ascending order, as the same array each time. Refuses a domain that is too wide to list. */
export function membersOf(domain: Domain): readonly number[] {
  if (!domain.values) within(domain.size, LIMITS.domainSize, 'values in one domain');
  return (domain.values ??= listOfRuns(domain.runs ?? [domain.min, domain.max]));
}

export function isWide({ size, isListed }: Domain): boolean {
  return size > WIDE && !isListed;
}

/** Whether listing each of them is in proportion to the model. A range of bins or colours is as long as the list of items. */
export function areListable(domains: readonly Domain[]): boolean {
  let [total, beyond] = [0, 0];
  for (const { size, isListed } of domains) {
    total += size;
    if (size > Math.max(NARROW, domains.length) && !isListed) beyond += size;
  }
  return beyond <= LIMITS.domainSize && total <= LIMITS.totalValues;
}

/** The least `count` members, or all if there are no more. */
export function firstMembers(domain: Domain, count: number): readonly number[] {
  if (domain.size <= count) return membersOf(domain);
  const values: number[] = [];
  for (let value = domain.min; values.length < count; value = atOrAbove(domain, value + 1)) values.push(value);
  return values;
}

/** Every value of any of the domains, in ascending order. */
export function membersOfAny(domains: Iterable<Domain>): number[] {
  return unionOf([...new Set(domains)].map(membersOf));
}

/** The runs of consecutive values, in ascending order. */
export function spansOf(domain: Domain): Span[] {
  const { min, max, runs, values } = domain;
  if (isInterval(domain)) return [[min, max]];
  const spans: [number, number][] = [];
  if (runs) for (let i = 0; i < runs.length; i += 2) spans.push([runs[i], runs[i + 1]]);
  else {
    for (const value of values!) {
      if (spans.at(-1)?.[1] === value - 1) spans.at(-1)![1] = value;
      else spans.push([value, value]);
    }
  }
  return spans;
}

/** The least member that is `value` or more, or else Infinity. */
export function atOrAbove(domain: Domain, value: number): number {
  const { min, max, runs, values } = domain;
  if (value <= min || value > max) return value <= min ? min : Infinity;
  if (isInterval(domain)) return value;
  if (!runs) return values![rank(values!, value)];
  const place = rank(runs, value);
  return place % 2 === 0 ? runs[place] : value;
}

/** The greatest member that is `value` or less, or else -Infinity. */
export function atOrBelow(domain: Domain, value: number): number {
  const { min, max, runs, values } = domain;
  if (value >= max || value < min) return value >= max ? max : -Infinity;
  if (isInterval(domain)) return value;
  if (!runs) return values![rank(values!, value + 1) - 1];
  const place = rank(runs, value + 1);
  return place % 2 === 0 ? runs[place - 1] : value;
}

export function inDomain(domain: Domain, value: number): boolean {
  return Number.isInteger(value) && atOrAbove(domain, value) === value;
}

/** The members from `low` to `high`: the domain itself, if those are all. */
export function clipped(domain: Domain, low: number, high: number): Domain {
  if (low <= domain.min && domain.max <= high) return domain;
  if (isInterval(domain) && !domain.isListed) return intervalOf(Math.max(domain.min, low), Math.min(domain.max, high));
  if (domain.runs) return domainOf(spansOf(domain).map(([from, to]) => [Math.max(from, low), Math.min(to, high)]));
  return domainFrom(domain.values!.slice(rank(domain.values!, low), rank(domain.values!, high + 1)));
}

/** The members of both: `a` itself, if those are all of its own. */
export function intersection(a: Domain, b: Domain): Domain {
  if (a === b || isInterval(b) || b.size === 0) return clipped(a, b.min, b.max);
  if (a.isListed && a.size <= b.size) return filtered(a, (value) => inDomain(b, value));
  const both = domainOf(spansOf(a).flatMap(([from, to]) => spansOf(clipped(b, from, to))));
  return both.size === a.size ? a : both;
}

/** The members of `a` that are not in `b`. */
export function without(a: Domain, b: Domain): Domain {
  const ends = [-Infinity, ...spansOf(b).flatMap(([from, to]) => [from - 1, to + 1]), Infinity];
  const left = domainOf(ends.flatMap((from, i) => (i % 2 === 0 ? spansOf(clipped(a, from, ends[i + 1])) : [])));
  return left.size === a.size ? a : left;
}

/** The members that are keys of `values`. It costs the lesser of their sizes. */
export function among(domain: Domain, values: ReadonlySet<number> | ReadonlyMap<number, unknown>): Domain {
  if (domain.size <= values.size) return filtered(domain, (value) => values.has(value));
  return domainFrom(sortedSet([...values.keys()].filter((value) => inDomain(domain, value))));
}

/** The members that pass: the domain itself, if all do. */
export function filtered(domain: Domain, passes: (value: number) => boolean): Domain {
  const left = membersOf(domain).filter(passes);
  return left.length === domain.size ? domain : domainFrom(left);
}

/** Equal for equal domains. */
export function keyOf(domain: Domain): string {
  return spansOf(domain).join();
}

export function checkedInteger(value: number, written: unknown = value): number {
  if (!Number.isInteger(value)) throw new NValueError('input', `${quote(written)} is not an integer`);
  if (Math.abs(value) > LIMITS.magnitude) {
    throw new NValueError('limit', `${quote(written)} is too large; integers lie within ±10^15`);
  }
  return value + 0; // -0 + 0 is 0
}

/** Reads `2..4`. */
export function parseSpan(text: string): Span | undefined {
  const match = /^\s*([+-]?\d+)\s*\.\.\s*([+-]?\d+)\s*$/.exec(text);
  if (!match) return undefined;
  const from = checkedInteger(Number(match[1]), text);
  const to = checkedInteger(Number(match[2]), text);
  if (from > to) throw new NValueError('input', `the range ${quote(text)} is empty: it must run upwards`);
  return [from, to];
}
