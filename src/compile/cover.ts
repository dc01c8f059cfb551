/**
 * `auto`'s export of a plain hitting set. The variables occur in one AtMost and nowhere else, so they are dropped: each
 * becomes one clause over "this value is used". Solutions are no longer one to one, so this is never used for counting.
 */
import { type Cnf, FALSE, type Lit } from '../../encodings/cnf.js';
import { rank } from '../../encodings/sorted.js';
import { counter } from '../../encodings/unary.js';
import { type Fewest, fewestOf, fitCount, needyVariables, restingValues } from '../model/cover.js';
import { isInterval, membersOf, membersOfAny } from '../model/domain.js';
import { showCode, valueOf, valuesOf } from '../model/labels.js';
import type { Problem } from '../model/problem.js';
import type { CompileSettings } from './settings.js';

const recognised = new WeakMap<Problem, CompactCover | undefined>();

export class CompactCover {
  /** B, by value. These are the formula's first variables. */
  readonly used: Lit[];
  readonly #axis: number[];
  readonly #needy: ReadonlySet<number>;

  /** An export asks several times, to count, to map and to write, so the answer is kept. */
  static of(problem: Problem, { encoding, compact }: CompileSettings): CompactCover | undefined {
    if (encoding !== 'auto' || !compact) return undefined;
    if (!recognised.has(problem)) recognised.set(problem, CompactCover.#recognise(problem));
    return recognised.get(problem);
  }

  /** Where there is an objective it must be the number of values itself, since that is what the penalties add up to. */
  static #recognise(problem: Problem): CompactCover | undefined {
    const fewest = fewestOf(problem);
    if (!fewest || fewest.exact || fewest.others.length > 0) return undefined;
    const cover = new CompactCover(problem, fewest);
    const { counts } = fewest;
    const gapless = !counts || (counts.min <= Math.min(cover.#needy.size, 1) && isInterval(counts));
    return gapless || !problem.objective ? cover : undefined;
  }

  private constructor(
    private readonly problem: Problem,
    private readonly fewest: Fewest,
  ) {
    this.#needy = new Set(needyVariables(problem, fewest));
    this.#axis = membersOfAny([...this.#needy].map((x) => problem.domains[x]));
    this.used = this.#axis.map((_, v) => v + 1);
  }

  post(cnf: Cnf, { sum }: CompileSettings): void {
    cnf.newBlock(
      this.used.length,
      'B',
      (v, holds) => `B[${showCode(this.problem.labels, this.#axis[v])}] = ${Number(holds)}`,
    );
    for (const x of this.#needy) cnf.addClause(this.#literalsOf(x));
    const { most } = this.fewest;
    if (most < Math.min(this.used.length, this.#needy.size))
      counter(cnf, this.used, { sum, name: () => 'ΣB', cap: most, up: { past: FALSE } });
  }

  values(isTrue: (variable: number) => boolean): Float64Array {
    const values = restingValues(this.problem, this.fewest);
    for (const x of this.#needy) values[x] = membersOf(this.problem.domains[x])[this.#literalsOf(x).findIndex(isTrue)];
    fitCount(this.fewest, values);
    return values;
  }

  /** The map's entry for each variable. */
  *entries(): Generator<object> {
    const { names, domains, labels } = this.problem;
    const resting = restingValues(this.problem, this.fewest);
    for (const [x, name] of names.entries()) {
      if (this.#needy.has(x)) yield { name, values: valuesOf(labels, membersOf(domains[x])), any: this.#literalsOf(x) };
      else if (x === this.fewest.count) yield { name, values: membersOf(domains[x]), counts: true };
      else yield { name, values: [valueOf(labels, resting[x])], le: [], eq: [] };
    }
  }

  #literalsOf(x: number): Lit[] {
    return membersOf(this.problem.domains[x]).map((value) => this.used[rank(this.#axis, value)]);
  }
}
