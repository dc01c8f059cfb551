/**
 * Lower bounds by core-guided search (OLL), over any formula whose cost is a weighted sum of literals. It assumes that
 * none of them is true. Each unsatisfiable core of assumptions raises the bound by its least weight, and that weight moves
 * to "at most one of these is true", then at most two, and so on. Cores are minimised, and relaxed only once the rest is
 * satisfiable, which keeps them small and disjoint. Heavy literals are assumed first (stratification), and one that
 * weighs more than the gap is made false for good (hardening).
 */
import type { Lit } from '../../encodings/cnf.js';
import { GrowingCounter } from '../../encodings/growing-counter.js';
import type { Task } from './task.js';
import type { Part } from '../auto/schedule/board.js';
import type { Oracle } from '../auto/schedule/metered.js';

/** Conflicts a call. A search that runs out is resumed next turn. */
const CONFLICTS = 3000;

/** "At least k of a core's literals are true." Each of a core's outputs has the same weight. */
interface Output {
  sum: GrowingCounter;
  k: number;
  weight: number;
}

export class Cores {
  /** The cost is `#lower` plus the weights of those that are true, and of the outputs that are yet to be made. */
  readonly #weights: Map<Lit, number> = new Map();
  #lower: number;
  /** The highest output so far of each counter. It brings in the next when it is first in a core. */
  readonly #outputs: Map<Lit, Output> = new Map();
  #unrelaxed: Output[] = [];

  /** The cost is `least` plus the weights of the true `penalties`. */
  constructor(
    private readonly oracle: Oracle,
    penalties: Iterable<readonly [Lit, number]>,
    least: number,
  ) {
    for (const [literal, weight] of penalties) this.#weights.set(literal, (this.#weights.get(literal) ?? 0) + weight);
    this.#lower = least;
  }

  /** One of these penalties is true in every solution. */
  take(core: readonly Lit[]): void {
    const weight = this.#discount(core);
    this.#lower += weight;
    this.oracle.cnf.addClause(core);
    this.#unrelaxed.push({ sum: new GrowingCounter(this.oracle.cnf, core), k: 2, weight });
  }

  /** At most one of these penalties is false in any solution. */
  takeClique(clique: readonly Lit[]): void {
    const { cnf } = this.oracle;
    const weight = this.#discount(clique);
    this.#lower += weight * (clique.length - 1);
    const all = cnf.newVar();
    cnf.addClause([all, ...clique.map((literal) => -literal)]);
    this.#weights.set(all, weight);
  }

  /** `onSolution` reads the solver's model, and offers it. */
  *search(part: Part, onSolution: () => void): Task {
    const { oracle } = this;
    this.#relax();
    let threshold = this.#stratumBelow(Infinity);
    for (;;) {
      part.raise(Math.min(this.#lower, part.upper()));
      this.#harden(part.upper() - this.#lower);
      const assumed: Lit[] = [];
      for (const [literal, weight] of this.#weights) if (weight >= threshold) assumed.push(-literal);
      const outcome = oracle.solve(assumed, CONFLICTS);
      if (outcome === 'sat') {
        onSolution();
        if (this.#unrelaxed.length === 0) threshold = this.#stratumBelow(threshold);
        this.#relax();
      } else if (outcome === 'unsat') {
        const core = yield* oracle.smallCore(assumed);
        if (core.length === 0) return part.raise(part.upper());
        this.take(core.map((literal) => -literal));
      }
      yield oracle.spent();
    }
  }

  /** Takes the least weight off each of the literals, and returns it. */
  #discount(literals: readonly Lit[]): number {
    const least = literals.reduce((low, literal) => Math.min(low, this.#weights.get(literal)!), Infinity);
    for (const literal of literals) {
      const left = this.#weights.get(literal)! - least;
      if (left > 0) this.#weights.set(literal, left);
      else this.#weights.delete(literal);
      const output = this.#outputs.get(literal);
      if (output) this.#unrelaxed.push({ ...output, k: output.k + 1 });
      this.#outputs.delete(literal);
    }
    return least;
  }

  #relax(): void {
    for (const output of this.#unrelaxed) {
      if (output.k > output.sum.size) continue;
      const literal = output.sum.atLeast(output.k);
      this.#weights.set(literal, output.weight);
      this.#outputs.set(literal, output);
    }
    this.#unrelaxed = [];
  }

  /** From here on the formula holds only the solutions that beat the best. */
  #harden(gap: number): void {
    for (const [literal, weight] of this.#weights) {
      if (weight < gap) continue;
      this.oracle.cnf.add(-literal);
      this.#weights.delete(literal);
    }
  }

  /** Half the heaviest weight that is below the threshold. */
  #stratumBelow(threshold: number): number {
    let heaviest = 0;
    for (const weight of this.#weights.values()) if (weight < threshold) heaviest = Math.max(heaviest, weight);
    return heaviest / 2;
  }
}
