/** The in-process back ends. Each loads only when it is chosen. */
import type { SatSolver, SolverContext } from '../base/solver.js';

export type Ability = 'seed' | 'learn' | 'branch' | 'proof' | 'nogoods' | 'lbd' | 'clauses' | 'propagators';

export interface BackEnd {
  abilities: readonly Ability[];
  /** The npm package that holds it. */
  package?: string;
  /** The most clauses that its heap takes, where that is below the usual limit. */
  capacity?: number;
  /** Absent for a solver that takes a linear program, not clauses. */
  create?(context: SolverContext): Promise<SatSolver>;
}

export type SolverName = 'cadical' | 'minisat' | 'lab' | 'highs';

export const SOLVERS: Record<SolverName, BackEnd> = {
  cadical: {
    abilities: ['clauses', 'seed', 'proof', 'nogoods'],
    package: 'cadical-wasm',
    create: async (context: SolverContext) => (await import('./cadical.js')).createCadical(context),
  },
  minisat: {
    abilities: ['clauses'],
    package: 'logic-solver',
    capacity: 1_200_000,
    create: async () => (await import('./minisat.js')).createMinisat(),
  },
  lab: {
    abilities: ['clauses', 'seed', 'learn', 'branch', 'proof', 'nogoods', 'lbd', 'propagators'],
    create: async (context: SolverContext) => new (await import('../engine/lab/engine.js')).Engine(context),
  },
  highs: { abilities: ['seed'], package: 'highs' },
};

export const SOLVER_NAMES: readonly SolverName[] = Object.keys(SOLVERS) as SolverName[];

/** `solver` is undefined for an external one, which only takes clauses. */
export function can(solver: SolverName | undefined, ability: Ability): boolean {
  return solver ? SOLVERS[solver].abilities.includes(ability) : ability === 'clauses';
}
