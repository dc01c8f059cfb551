/** From an exported formula and a solver's answer to the model's values, after checking every hard clause. */
import { NValueError, quote } from '../base/errors.js';
import { byValue } from '../model/labels.js';
import type { Assignment, Value } from '../model/model.js';
import { type Decoded, readAnswer, readMaxSatAnswer } from './answer.js';
import { MapReader, type UsedEntry, type VariableEntry } from './cnf-map.js';
import { CNF_FORM, readClauses, readHardClauses } from './dimacs.js';
import { type Header, readHeader } from './header.js';
import { decodeLpAnswer, isLinearProgram } from './lp-answer.js';
import { Scanner } from './scanner.js';
import { type Source, textChunks } from './source.js';

export function decodeAnswer(formula: Source, answer: Source): Decoded {
  if (isLinearProgram(formula)) return decodeLpAnswer(formula, answer);
  const scanner = new Scanner(formula.name, textChunks(formula));
  const map = new MapReader(scanner);
  let header: Header | undefined;
  while (!header && scanner.nextLine())
    header = scanner.peek() === 'c' ? map.readComment() : readHeader(scanner, CNF_FORM, 2 ** 30);
  if (!map.found || !header)
    return scanner.fail('no "c nvalue-map" comment before a header: "nvalue encode" did not write this file');
  const { size } = header;
  try {
    const { status, signs } = (map.hardMark ? readMaxSatAnswer : readAnswer)(answer, size);
    if (status !== 'SATISFIABLE') return { status };
    // Solvers leave out variables that are in no clause. Any value will do for them, and the check below covers it.
    const holds = (literal: number): boolean => {
      if (literal === 0 || Math.abs(literal) > size) scanner.fail(`the map's literal ${literal} is out of range`);
      return signs[Math.abs(literal)] > 0 === literal > 0;
    };
    let satisfied = false;
    const check = (literal: number): void => {
      if (literal === 0 && !satisfied) {
        throw new NValueError(
          'solver',
          `${answer.name}: the answer is wrong: it falsifies the clause at ${scanner.place}`,
        );
      }
      satisfied = literal !== 0 && (satisfied || holds(literal));
    };
    if (map.hardMark) readHardClauses(scanner, header, map.hardMark, check);
    else readClauses(scanner, header, check);
    const valueOf = ({ values, le, any }: VariableEntry): Value => values.at((le ?? any ?? []).findIndex(holds))!;
    const assignment: Assignment = Object.fromEntries(map.variables.map((entry) => [entry.name, valueOf(entry)]));
    const used = map.used && usedIn(assignment, map.used, scanner);
    for (const { name, values } of map.variables.filter(({ counts }) => counts === true)) {
      assignment[name] =
        values.find((value: Value) => (value as number) >= (used?.length ?? Infinity)) ??
        scanner.fail(`no value of ${quote(name)} fits`);
    }
    return { status, assignment, ...(used && { used }) };
  } finally {
    scanner.close();
  }
}

function usedIn(assignment: Assignment, { vars, except }: UsedEntry, scanner: Scanner): Value[] {
  const used: Set<Value> = new Set();
  for (const name of vars) {
    if (!Object.hasOwn(assignment, name)) scanner.fail(`the map has no entry for ${quote(name)}`);
    used.add(assignment[name]);
  }
  for (const value of except) used.delete(value);
  return [...used].sort(byValue);
}
