/** What the propagators infer, as clauses. Unit propagation on the formula with those added reaches their fixpoint. */
import type { Cnf, Lit } from '../../encodings/cnf.js';
import type { Global } from '../base/solver.js';
import { Propagators } from '../engine/lab/propagators/propagators.js';
import { codeOf, LAZY, literalOf, State } from '../engine/sat/state.js';

export interface Inferred {
  clause: Lit[];
  /** The index of the global that gave it. */
  by: number;
}

/** Without `reasons`, each clause is just the inferred literal. With them, the lazy pyramid's variables are added to `cnf`. */
export function inferences(cnf: Cnf, globals: readonly Global[], reasons: boolean): Inferred[] {
  const state = new State();
  state.reserve(cnf.variables);
  const units: number[] = [];
  const codes = new Set<number>();
  for (const literal of cnf.literals()) {
    if (literal !== 0) {
      codes.add(codeOf(literal));
      continue;
    }
    if (codes.size === 0) return [];
    if (codes.size === 1) units.push(...codes);
    else state.attach([...codes], 0);
    codes.clear();
  }
  const propagators = new Propagators(state, globals);
  // What the domains alone give is worked out at a level of its own too, so that it can be done again.
  const run = (): Inferred[] => {
    state.levelStarts.push(0);
    for (const code of units) if (state.values[code] === 0) state.assign(code, 0);
    const failed = propagators.propagate() === LAZY;
    const implied = [...state.trail.subarray(0, state.trailSize)].filter((code) => state.reasons[code >> 1] === LAZY);
    return [...implied, ...(failed ? [0] : [])].map((code) => ({
      clause: (reasons ? propagators.explain(code >> 1, true) : code === 0 ? [] : [code]).map(literalOf),
      by: propagators.sourceOf(code >> 1),
    }));
  };
  const first = run();
  propagators.extend();
  if (propagators.made === 0) return first;
  // The cells that the first reasons asked for now exist, and the second run goes through them.
  state.undoTo(0);
  propagators.restart();
  return run();
}
