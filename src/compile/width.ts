/** Clauses and linear programs spell out every value of every variable, so they have limits that a model does not. */
import { grouped, NValueError, quote } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { HEAP_BYTES, needRoom } from '../base/room.js';
import type { Problem } from '../model/problem.js';

const valuesIn = ({ domains }: Problem): number => domains.reduce((total, { size }) => total + size, 0);

/** The variable with the most values, in words. */
export function widestOf({ names, domains }: Problem): string {
  const x = domains.reduce((widest, { size }, y) => (size > domains[widest].size ? y : widest), 0);
  return `${quote(names[x])} has ${grouped(domains[x].size)} values`;
}

export function isTooWide(problem: Problem): boolean {
  return problem.domains.some(({ size }) => size > LIMITS.domainSize) || valuesIn(problem) > LIMITS.totalValues;
}

export function requireNarrow(problem: Problem, target: 'a clause encoding' | 'a linear program'): void {
  if (!isTooWide(problem)) return needRoom(HEAP_BYTES.value * valuesIn(problem));
  const limits = `${grouped(LIMITS.domainSize)} values for one variable and ${grouped(LIMITS.totalValues)} in all`;
  throw new NValueError('limit', `${widestOf(problem)}, and ${target} has room for ${limits}. Try smaller domains.`);
}
