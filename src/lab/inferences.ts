/** What the propagators infer, as clauses. Unit propagation on the formula with those added reaches their fixpoint. */
import type { Lit } from '../../encodings/cnf.js';
import type { Context } from '../engine/propagators/context.js';
import { codeOf, LAZY, literalOf, NEVER, NONE } from '../engine/sat/state.js';

export interface Inferred {
  clause: Lit[];
  /** The index of the propagator that gave it; absent where one bound of a variable gives another. */
  by?: number;
}

/**
 * The context's formula has kept its clauses, and nothing has a value yet. Without `reasons`, each clause is just the
 * inferred literal. With them, the lazy pyramid's variables are added to the formula.
 */
export function inferences(context: Context, reasons: boolean): Inferred[] {
  const { state, integers } = context;
  const { cnf } = integers;
  // With one literal before them, the propagators' first runs can be undone too.
  const units = [codeOf(cnf.newVar())];
  context.reserve();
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
  const inferred = (code: number): Inferred => ({
    clause: (reasons ? context.explain(code >> 1, true) : [code]).filter((other) => other !== NEVER).map(literalOf),
    by: context.sourceOf(code >> 1),
  });
  // What the domains alone give is worked out at a level of its own too, so that it has reasons and can be done again.
  const run = (): Inferred[] => {
    state.levelStarts.push(0);
    for (const code of units) if (state.values[code] === 0) state.assign(code, NONE);
    const failed = context.propagate() === LAZY;
    const trail = [...state.trail.subarray(0, state.trailSize)];
    const weakenings = trail
      .filter((code) => integers.owner[code] !== 0 && integers.weaker[code] > NEVER)
      .map((code) => ({ clause: [code ^ 1, integers.weaker[code]].map(literalOf) }));
    const implied = trail.filter((code) => state.reasons[code >> 1] === LAZY);
    return [...[...implied, ...(failed ? [NEVER] : [])].map(inferred), ...weakenings];
  };
  const first = run();
  const { variables } = cnf;
  context.extend();
  if (cnf.variables === variables) return first;
  // The cells that the first reasons asked for now exist, and the second run goes through them.
  state.undoTo(0);
  context.undo();
  context.wakeAll();
  return run();
}
