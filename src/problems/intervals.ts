/** Families whose domains are intervals, so that reasoning on bounds has something to find. */
import { within } from '../base/limits.js';
import { Random } from '../base/random.js';
import { type Domain, intervalOf } from '../model/domain.js';
import { fewestValues, type Problem, range, variablesNamed } from '../model/problem.js';

const MOST_VARIABLES = 10_000;

/** An interval of `shortest` to `longest` values among the `room` values from `first`. */
function interval(random: Random, shortest: number, longest: number, first: number, room: number): Domain {
  const length = Math.min(shortest + random.below(longest - shortest + 1), room);
  const start = first + random.below(room - length + 1);
  return intervalOf(start, start + length - 1);
}

/** The fewest values for n intervals of 3 to 8 values in 1..n. */
export function intervals(n: number, seed: number): Problem {
  within(n, MOST_VARIABLES, 'variables');
  const random = new Random(seed);
  return fewestValues(
    Array.from({ length: n }, () => interval(random, 3, 8, 1, n)),
    n,
  );
}

/**
 * The most values, from 3n/4 up, for n intervals in 1..2n. Every other variable, and one more, lies in a stretch with
 * one value too few for them: a pigeonhole problem, which only a count over that Hall interval sees at once.
 */
export function hall(n: number, seed: number): Problem {
  within(n, MOST_VARIABLES, 'variables');
  const random = new Random(seed);
  const width = Math.ceil(n / 2);
  const stretch = 1 + random.below(n);
  const domains = Array.from({ length: n }, (_, i) => {
    const [first, room] = i % 2 === 0 || i === 1 ? [stretch, width] : [1, 2 * n];
    return interval(random, Math.ceil(0.6 * width), width, first, room);
  });
  return {
    names: [...variablesNamed(n), 'N'],
    domains: [...domains, intervalOf(Math.floor(0.75 * n), n)],
    constraints: [{ type: 'atLeastNValue', vars: range(0, n - 1), count: n, except: [] }],
    objective: { sense: 'maximize', term: n },
  };
}
