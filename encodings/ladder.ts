/**
 * The ladder: range consistency for AtMostNValue in O(ndK) clauses, where K = min(max N, n, d), if N is not among the
 * variables. It is not in the paper; docs/explanation/ladder.md has the proof.
 * P[j] counts the used values among v_1..v_j, and R_ik
 * says that X_i's value is the k-th used value or a later one.
 *
 *     P[j-1] ≥ k                →  P[j] ≥ k
 *     X_i = v_j                 →  B_j
 *     B_j ∧ P[j-1] ≥ k-1        →  P[j] ≥ k
 *     X_i ≥ v_j ∧ P[j-1] ≥ k-1  →  R_ik           for each value v_j of X_i
 *     R_ik ∧ X_i ≤ v_j          →  P[j] ≥ k
 *     P[d] ≥ k                  →  N ≥ k
 *
 * Excepted values split X_i into runs [a, b], each with its own R: all false where X_i < a, and all true where X_i > b.
 * So R_i1 is "X_i ≥ a" and R_i(K+1) is "X_i > b", which are true and false if nothing is excepted.
 */
import { FALSE, type Lit, TRUE } from './cnf.js';
import { usedLiterals } from './occs.js';
import { boundFromAbove, runsOf, type Scope, span, usedCap } from './scope.js';
import { addUp, capOf, freshUnary, ZERO } from './unary.js';

export function ladder(scope: Scope): void {
  const { cnf, axis, tag } = scope;
  const { cap: K, past } = usedCap(scope);
  cnf.expect((axis.length - K) * K + Math.floor((K * K) / 2));
  const B = usedLiterals(scope, { atMost: true, atLeast: false });
  const P = [ZERO];
  for (let j = 1; j <= axis.length; j++) {
    P[j] = freshUnary(cnf, 'ladder', () => `P${tag}${span(cnf, axis, 0, j - 1)}`, Math.min(j, K), j > K ? past : FALSE);
    addUp(cnf, P[j - 1], [TRUE, B[j - 1], FALSE], P[j]);
  }
  boundFromAbove(scope, P[axis.length]);
  if (K === 0) return;

  const runs = runsOf(scope);
  cnf.expect(K * runs.reduce((total, run) => total + run.at.length, 0));
  for (const { x, first, at } of runs) {
    const second = cnf.newBlock(K - 1, 'ladder', (k, holds) =>
      holds ? `rank${tag}(${x.name}) ≥ ${k + 2}` : `rank${tag}(${x.name}) ≤ ${k + 1}`,
    );
    const R = (k: number): Lit => (k === 1 ? -x.below[first] : second + k - 2);
    const beyond = -x.below[first + at.length];
    at.forEach((v, a) => {
      const before = P[v];
      const upTo = P[v + 1];
      const less = x.below[first + a];
      const atMost = x.below[first + a + 1];
      for (let k = 2; k <= Math.min(capOf(before) + 1, K); k++) cnf.add(less, -before[k - 1], R(k));
      if (capOf(before) === K) cnf.addClause([less, -before[K], beyond, past]);
      for (let k = 1; k <= K; k++) cnf.add(-R(k), -atMost, k > capOf(upTo) ? FALSE : upTo[k]);
    });
  }
}
