/**
 * Lower bounds by core-guided search: OLL (Andres, Kaufmann, Matheis and Schaub, 2012; for MaxSAT, Morgado, Dodaro and
 * Marques-Silva, 2014). The cost is a weighted sum of literals, the penalties, and it assumes that none is true. Each
 * unsatisfiable core raises the bound by its least weight, and that weight moves to "at most one of these is true", then
 * at most two, and so on. Cores are minimised, and relaxed only once the rest is satisfiable, which keeps them small and
 * disjoint. Heavy penalties are assumed first (stratification), and one that weighs more than the gap is made false for
 * good (hardening).
 */
import type { Lit } from '../../encodings/cnf.js';
import { GrowingCounter } from '../../encodings/growing-counter.js';
import { parameters } from '../base/parameters.js';
import type { Bounds, IncrementalSolver } from './solver.js';
import type { Task } from './task.js';

const P = parameters.optimise;

export interface Penalty {
  literal: Lit;
  weight: number;
  /** What it depends on, for a caller that chooses its own assumptions. */
  scope: readonly number[];
  /** Set on the highest output so far of a core's counter, which brings in the next when it is first in a core. */
  count?: Count;
}

/** "At least k of a core's literals are true." Each of a core's outputs has the same weight. */
interface Count extends Pick<Penalty, 'weight' | 'scope'> {
  sum: GrowingCounter;
  k: number;
}

export class Cores {
  /** By literal. The cost is `lower` plus the weights of those that are true, and of the outputs that are yet to be made. */
  readonly penalties: Map<Lit, Penalty> = new Map();
  /** In a call that minimises a core. At 0 only propagation is asked, and no call has to find a solution. */
  minimisingConflicts: number = P.minimisingConflicts;
  #unrelaxed: Count[] = [];

  /** `watch` hears of each penalty as it comes and goes. */
  constructor(
    private readonly solver: IncrementalSolver,
    public lower: number = 0,
    private readonly watch?: (penalty: Penalty, present: boolean) => void,
  ) {}

  add(literal: Lit, weight: number, scope: readonly number[] = [], count?: Count): void {
    const known = this.penalties.get(literal);
    if (known) return void (known.weight += weight);
    const penalty = { literal, weight, scope, count };
    this.penalties.set(literal, penalty);
    this.watch?.(penalty, true);
  }

  /** One of these penalties is true in every solution. */
  take(core: readonly Lit[], scope: readonly number[] = []): void {
    const weight = this.#discount(core);
    this.lower += weight;
    this.solver.cnf.addClause(core);
    this.#unrelaxed.push({ sum: new GrowingCounter(this.solver.cnf, core), k: 2, weight, scope });
  }

  /** At most one of these penalties is false in any solution. */
  takeClique(clique: readonly Lit[], scope?: readonly number[]): void {
    const { cnf } = this.solver;
    const weight = this.#discount(clique);
    this.lower += weight * (clique.length - 1);
    const all = cnf.newVar();
    cnf.addClause([all, ...clique.map((literal) => -literal)]);
    this.add(all, weight, scope);
  }

  /** Brings in the outputs that the cores since the last time call for, and returns their scopes. */
  relax(): number[] {
    const due = this.#unrelaxed.filter(({ sum, k }) => k <= sum.size);
    this.#unrelaxed = [];
    for (const count of due) this.add(count.sum.atLeast(count.k), count.weight, count.scope, count);
    return due.flatMap(({ scope }) => scope);
  }

  /** `onSolution` reads the solver's model, and makes it the incumbent if it is better. */
  *search(bounds: Bounds, onSolution: () => void): Task {
    const { solver } = this;
    this.relax();
    let threshold = this.#stratumBelow(Infinity);
    for (;;) {
      bounds.raise(Math.min(this.lower, bounds.upper()));
      if (bounds.lower() >= bounds.upper()) return;
      this.#harden(bounds.upper() - this.lower);
      const assumed: Lit[] = [];
      for (const { literal, weight } of this.penalties.values()) if (weight >= threshold) assumed.push(-literal);
      const outcome = yield* solver.solve(assumed, P.coreConflicts);
      if (outcome === 'sat') {
        onSolution();
        if (this.#unrelaxed.length === 0) threshold = this.#stratumBelow(threshold);
        this.relax();
      } else if (outcome === 'unsat') {
        const core = yield* minimised(solver, solver.core, this.minimisingConflicts);
        if (core.length === 0) return bounds.raise(bounds.upper());
        this.take(core.map((literal) => -literal));
      }
    }
  }

  /** Takes the least weight off each of the literals, and returns it. */
  #discount(literals: readonly Lit[]): number {
    const penalties = literals.map((literal) => this.penalties.get(literal)!);
    const least = penalties.reduce((low, { weight }) => Math.min(low, weight), Infinity);
    for (const penalty of penalties) {
      penalty.weight -= least;
      if (penalty.count) this.#unrelaxed.push({ ...penalty.count, k: penalty.count.k + 1 });
      penalty.count = undefined;
      if (penalty.weight === 0) this.#remove(penalty);
    }
    return least;
  }

  #remove(penalty: Penalty): void {
    this.penalties.delete(penalty.literal);
    this.watch?.(penalty, false);
  }

  /** From here on the formula holds only the solutions that beat the incumbent. */
  #harden(gap: number): void {
    for (const penalty of this.penalties.values()) {
      if (penalty.weight < gap) continue;
      this.solver.cnf.add(-penalty.literal);
      this.#remove(penalty);
    }
  }

  /** Half the heaviest weight that is below the threshold. */
  #stratumBelow(threshold: number): number {
    let heaviest = 0;
    for (const { weight } of this.penalties.values()) if (weight < threshold) heaviest = Math.max(heaviest, weight);
    return heaviest / 2;
  }
}

/** A part of the core that is still one. It tries to do without each assumption, the last of `ordered` first. */
export function* minimised(
  solver: IncrementalSolver,
  core: readonly Lit[],
  conflicts: number = P.minimisingConflicts,
  ordered: (core: readonly Lit[]) => Lit[] = (literals) => [...literals],
): Task<readonly Lit[]> {
  if (core.length > P.largestMinimised) return core;
  const needed: Lit[] = [];
  for (let rest = ordered(core); rest.length > 0;) {
    const candidate = rest.pop()!;
    if ((yield* solver.solve([...needed, ...rest], conflicts)) === 'unsat') {
      const failed = new Set(solver.core);
      rest = rest.filter((literal) => failed.has(literal));
    } else needed.push(candidate);
  }
  return needed;
}
