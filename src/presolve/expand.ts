/** From a flat model's terms to the problem's: folded variables are spelt out, and the others get their new numbers. */
import { type Domain, membersOf } from '../model/domain.js';
import { evaluate } from '../model/evaluate.js';
import { call, type Call, constant, isCall, isConstant, type Term, variablesOf } from '../model/term.js';
import type { Flat } from '../formats/flatzinc/flat.js';
import type { Folded } from './fold.js';
import { comparison, COMPARISONS, isSum, negation, type Substitution, sumOf, termOf } from '../formats/flatzinc/sums.js';

/** Entries. An index that is a term over one variable is worked into the table, up to this size. */
const MOST_ENTRIES = 10_000;

function junction(op: 'and' | 'or', args: readonly Term[]): Term {
  const settling = Number(op === 'or');
  if (args.some((arg) => isConstant(arg) && arg.value === settling)) return constant(settling);
  const open = args.filter((arg) => !isConstant(arg));
  return open.length > 1 ? call(op, open) : (open[0] ?? constant(1 - settling));
}

export class Expander implements Substitution {
  /** All uses share one term, which is then encoded once. */
  readonly #terms: Map<number, Term> = new Map();

  constructor(
    private readonly flat: Flat,
    private readonly folded: ReadonlyMap<number, Folded>,
    /** By flat variable that stays, its index in `domains`. */
    readonly indexes: Int32Array,
    private readonly domains: readonly Domain[],
  ) {}

  sumFor(x: number): Term | undefined {
    const term = this.folded.get(x)?.term;
    return term !== undefined && isSum(term) ? term : undefined;
  }

  term(term: Term): Term {
    if (typeof term === 'number') return this.#variable(term);
    if (!isCall(term)) return term;
    if (isSum(term)) return this.#sum(term);
    const { op } = term;
    if (COMPARISONS.has(op)) return comparison(op, sumOf(term.args[0], term.args[1], this));
    const args = term.args.map((arg) => (op === 'nvalues' ? this.indexes[arg as number] : this.term(arg)));
    if (op === 'not') return negation(args[0]);
    if (op === 'and' || op === 'or') return junction(op, args);
    return op === 'lookup' ? this.#lookup(term, args[0]) : call(op, args);
  }

  #variable(x: number): Term {
    const definition = this.folded.get(x);
    if (!definition) {
      const atom = this.flat.settled(x);
      return typeof atom === 'number' ? this.indexes[x] : atom;
    }
    const { term } = definition;
    if (!this.#terms.has(x)) this.#terms.set(x, isSum(term) ? this.#sum(term) : this.term(term));
    return this.#terms.get(x)!;
  }

  #sum(term: Term): Term {
    const sum = sumOf(term, undefined, this);
    return termOf(sum.weights, sum.constant);
  }

  #lookup({ table }: Call, index: Term): Term {
    const entryAt = (key: number): number => table!.get(key) ?? 0;
    if (isConstant(index)) return constant(entryAt(index.value));
    const [x, other] = variablesOf(index);
    const isAffine = (term: Term): boolean => !isCall(term) || (isSum(term) && term.args.every(isAffine));
    if (other !== undefined || !isAffine(index) || this.domains[x].size > MOST_ENTRIES)
      return { op: 'lookup', args: [index], table };
    const values: Record<number, number> & { length: number } = { length: 0 };
    const entries = membersOf(this.domains[x]).map((value): [number, number] => {
      values[x] = value;
      return [value, entryAt(evaluate(index, values))];
    });
    return { op: 'lookup', args: [x], table: new Map(entries) };
  }
}
