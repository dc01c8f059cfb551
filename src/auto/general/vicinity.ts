/** Neighbourhoods of a solution of any model, after those of CP-SAT. */
import type { Random } from '../../base/random.js';
import { scopeOf } from '../../model/kinds.js';
import type { Problem } from '../../model/problem.js';
import { variablesOf } from '../../model/term.js';

export class Vicinity {
  /** The variables that the model searches on, or else all that can change. */
  readonly #decisions: number[];
  readonly #scopes: number[][];
  readonly #constraintsOf: number[][];

  constructor(
    { domains, constraints, search = [], objective }: Problem,
    private readonly random: Random,
  ) {
    const named = new Set<number>();
    for (const term of search.flatMap(({ vars }) => vars)) if (term !== objective?.term) variablesOf(term, named);
    this.#decisions = [...(named.size > 0 ? named : domains.keys())].filter(
      (x) => domains[x].size > 1 && x !== objective?.term,
    );
    this.#scopes = constraints.map((constraint) => [...scopeOf(constraint)]);
    this.#constraintsOf = domains.map(() => []);
    this.#scopes.forEach((scope, c) => scope.forEach((x) => this.#constraintsOf[x].push(c)));
  }

  /** All but this share of the decisions. Those left free lie at random, in a row, close in value, or close by constraints. */
  held(values: Float64Array, share: number): number[] {
    const { random } = this;
    const decisions = this.#decisions;
    const count = Math.ceil(share * decisions.length);
    const [place, other] = [random.below(decisions.length), random.below(decisions.length)];
    const nearest = (distance: (x: number, i: number) => number): number[] =>
      decisions
        .map((x, i) => [distance(x, i) + random.next(), x])
        .sort((a, b) => a[0] - b[0])
        .slice(count)
        .map(([, x]) => x);
    const kind = random.below(4);
    if (kind === 0) return nearest(() => 0);
    if (kind === 1) return nearest((_, i) => Math.abs(i - place));
    if (kind === 2)
      return nearest((x) => Math.min(...[place, other].map((i) => Math.abs(values[x] - values[decisions[i]]))));
    const depths = this.#depthsFrom(decisions[place]);
    return nearest((x) => depths.get(x) ?? depths.size);
  }

  /** A constraint on more variables is a longer step, so that one sum over all does not make all near. */
  #depthsFrom(start: number): Map<number, number> {
    const depths = new Map([[start, 0]]);
    const passed = new Set<number>();
    for (const [x, depth] of depths) {
      for (const c of this.#constraintsOf[x] ?? []) {
        if (passed.has(c)) continue;
        passed.add(c);
        for (const y of this.#scopes[c]) if (!depths.has(y)) depths.set(y, depth + Math.log2(this.#scopes[c].length));
      }
    }
    return depths;
  }
}
