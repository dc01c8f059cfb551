import { type Cnf, FALSE, type Lit } from '../../encodings/cnf.js';

/**
 * Keeps one solution of each set that differs only by renaming values: the one where each value first appears after the
 * one before it. `is[i][j]` says that the i-th variable has the j-th value. It holds only where the values are
 * interchangeable in every constraint and in the objective.
 */
export function valuePrecedence(cnf: Cnf, is: readonly (readonly Lit[])[]): void {
  let seen: Lit[] = [];
  for (const row of is) {
    for (let j = 1; j < row.length; j++) cnf.add(-row[j], seen[j - 1] ?? FALSE);
    seen = row.slice(0, Math.min(seen.length + 1, row.length - 1)).map((literal, j) => {
      const upToHere = cnf.newVar();
      cnf.add(-upToHere, literal, seen[j] ?? FALSE);
      return upToHere;
    });
  }
}
