/** A plain DIMACS formula as a problem over x1..xn, each 0 or 1. */
import { LIMITS } from '../base/limits.js';
import { intervalOf } from '../model/domain.js';
import { type Problem, variablesNamed } from '../model/problem.js';
import { readClauses, readCnfHeader } from './dimacs.js';
import { readProjection } from './projection.js';
import { Scanner } from './scanner.js';

export function readCnf(name: string, text: string): Problem {
  const scanner = new Scanner(name, [text]);
  const header = readCnfHeader(scanner, LIMITS.variables);
  // Every literal takes two characters or more, and pages that are never written cost no memory.
  const literals = new Int32Array(Math.ceil(text.length / 2));
  let size = 0;
  readClauses(scanner, header, (literal) => void (literals[size++] = literal));
  return {
    names: variablesNamed(header.size),
    domains: new Array(header.size).fill(intervalOf(0, 1)),
    constraints: [{ type: 'clauses', literals: literals.subarray(0, size), kind: 'the formula' }],
    projection: readProjection(name, text, header.size),
  };
}
