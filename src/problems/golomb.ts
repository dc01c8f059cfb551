import { within } from '../base/limits.js';
import { domainFrom } from '../model/domain.js';
import { type Constraint, type Problem, range } from '../model/problem.js';
import { call, type Term } from '../model/term.js';

const MOST_MARKS = 30;

/** The length of the ruler that puts each mark at the first place that repeats no distance. */
function greedyLength(marks: number): number {
  const places = [0];
  const distances: Set<number> = new Set();
  for (let place = 1; places.length < marks; place++) {
    if (places.some((other) => distances.has(place - other))) continue;
    for (const other of places) distances.add(place - other);
    places.push(place);
  }
  return places.at(-1)!;
}

/**
 * The shortest ruler on which no two pairs of marks are equally far apart. `xi` is the place of mark i, and `di_j` the
 * distance from mark i to mark j. The first gap is shorter than the last, which rules out mirror images.
 */
export function golomb(marks: number): Problem {
  within(marks, MOST_MARKS, 'marks');
  const longest = greedyLength(marks);
  // That many gaps are all different, so they add up to at least 1 + 2 + ….
  const shortest = (gaps: number): number => (gaps * (gaps + 1)) / 2;
  const lengths = (gaps: number): number[] => range(shortest(gaps), longest - shortest(marks - 1 - gaps));
  const names = range(1, marks).map((mark) => `x${mark}`);
  const domains = names.map((_, i) => (i === 0 ? [0] : lengths(i)));
  const constraints: Constraint[] = [];
  const require = (term: Term): void => void constraints.push({ type: 'expression', term });
  const distances = range(1, marks - 1);
  for (let j = 2; j < marks; j++) {
    for (let i = 1; i < j; i++) {
      distances.push(names.length);
      require(call('eq', [call('add', [i, names.length]), j]));
      names.push(`d${i + 1}_${j + 1}`);
      domains.push(lengths(j - i));
    }
  }
  if (marks > 2) require(call('lt', [1, names.length - 1]));
  if (marks > 2) constraints.push({ type: 'allDifferent', vars: distances });
  return { names, domains: domains.map(domainFrom), constraints, objective: { sense: 'minimize', term: marks - 1 } };
}
