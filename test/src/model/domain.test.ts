import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import {
  atOrAbove,
  atOrBelow,
  clipped,
  domainFrom,
  domainOf,
  inDomain,
  keyOf,
  membersOf,
} from '../../../src/model/domain.js';
import { interval } from '../../support/brute.js';

it('answers as the list of its values does, whether it was made from spans or from that list', () => {
  const random = new Random(1);
  for (let round = 0; round < 300; round++) {
    const spans = interval(0, random.below(4))
      .map(() => random.below(30) - 10)
      .map((from) => [from, from + random.below(8) - 1]);
    const values = interval(-12, 30).filter((value) => spans.some(([from, to]) => from <= value && value <= to));
    const [low, high] = [random.below(30) - 12, random.below(30) - 5];
    for (const domain of [domainOf(spans), domainFrom(values)]) {
      for (const value of interval(-12, 30)) {
        expect([inDomain(domain, value), atOrAbove(domain, value), atOrBelow(domain, value)]).toEqual([
          values.includes(value),
          values.find((member) => member >= value) ?? Infinity,
          values.findLast((member) => member <= value) ?? -Infinity,
        ]);
      }
      expect(membersOf(clipped(domain, low, high))).toEqual(values.filter((value) => low <= value && value <= high));
      expect([domain.size, membersOf(domain), keyOf(domain)]).toEqual([
        values.length,
        values,
        keyOf(domainFrom(values)),
      ]);
    }
  }
});

it('holds a wide range with a hole, and refuses to list it', () => {
  const domain = domainOf([
    [5e14, 1e15],
    [-1e15, 0],
  ]);
  expect([domain.size, atOrAbove(domain, 1), atOrBelow(domain, 1)]).toEqual([1.5e15 + 2, 5e14, 0]);
  expect(() => membersOf(domain)).toThrow(/values in one domain/);
});
