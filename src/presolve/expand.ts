/** From a flattened model's terms to simpler ones: folded variables are spelt out, and the others get their new numbers. */
import { parameters } from '../base/parameters.js';
import { type Domain, membersOf } from '../model/domain.js';
import { evaluateAt } from '../model/evaluate.js';
import { type Comparison, comparisonOf, type Expansion, isSum, linearForm, termOf } from '../model/linear-form.js';
import { type Call, call, constant, isCall, isConstant, type Operator, type Term, variablesOf } from '../model/term.js';
import { COMPARISONS } from './definitions.js';
import type { Folded } from './fold.js';
import { negation } from './sums.js';

const CONDITIONS: ReadonlySet<Operator> = new Set([...COMPARISONS, 'ge', 'in', 'not', 'and', 'or', 'xor']);

const isCondition = (term: Term): boolean => isCall(term) && CONDITIONS.has(term.op);

/** The sum compared with 0, with no negative weight on either side. */
function conditionFor({ op, weights, constant: offset }: Comparison): Term {
  const holdsAt = (value: bigint): boolean => (op === 'le' ? value <= 0n : (value === 0n) === (op === 'eq'));
  if (weights.size === 0) return constant(Number(holdsAt(offset)));
  const [[first, factor]] = weights;
  if (weights.size === 1 && isCondition(first)) {
    const [ifFalse, ifTrue] = [holdsAt(offset), holdsAt(offset + factor)];
    return ifFalse === ifTrue ? constant(Number(ifTrue)) : ifTrue ? first : negation(first);
  }
  // As in `load > 0`: any one of the conditions is enough.
  const isEnough = ([part, weight]: [Term, bigint]): boolean => isCondition(part) && weight + offset <= 0n;
  if (op === 'le' && offset > 0n && [...weights].every(isEnough)) return call('or', [...weights.keys()]);
  const left: [Term, bigint][] = [];
  const right: [Term, bigint][] = [];
  for (const [part, weight] of weights) {
    if (weight > 0n) left.push([part, weight]);
    else right.push([part, -weight]);
  }
  if (left.length === 0) return call(op === 'le' ? 'ge' : op, [termOf(right), constant(Number(offset))]);
  return call(op, [termOf(left), termOf(right, -offset)]);
}

function junction(op: 'and' | 'or', args: readonly Term[]): Term {
  const settling = Number(op === 'or');
  if (args.some((arg) => isConstant(arg) && arg.value === settling)) return constant(settling);
  const open = args.filter((arg) => !isConstant(arg));
  return open.length > 1 ? call(op, open) : (open[0] ?? constant(1 - settling));
}

export class Expander implements Expansion {
  /** All uses share one term, which is then encoded once. */
  readonly #terms: Map<number, Term> = new Map();

  constructor(
    private readonly folded: ReadonlyMap<number, Folded>,
    /** By variable that stays, its index in `domains`. */
    private readonly indexes: Int32Array,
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
    if (COMPARISONS.has(op)) return conditionFor(comparisonOf(term, this)!);
    const args = term.args.map((arg) => (op === 'nvalues' ? this.indexes[arg as number] : this.term(arg)));
    if (op === 'not') return negation(args[0]);
    if (op === 'and' || op === 'or') return junction(op, args);
    return op === 'lookup' ? this.#lookup(term, args[0]) : call(op, args);
  }

  #variable(x: number): Term {
    const definition = this.folded.get(x);
    if (!definition) {
      const { min, size } = this.domains[this.indexes[x]];
      return size === 1 ? constant(min) : this.indexes[x];
    }
    const { term } = definition;
    if (!this.#terms.has(x)) this.#terms.set(x, isSum(term) ? this.#sum(term) : this.term(term));
    return this.#terms.get(x)!;
  }

  #sum(term: Term): Term {
    const sum = linearForm(term, undefined, this);
    return termOf(sum.weights, sum.constant);
  }

  #lookup({ table }: Call, index: Term): Term {
    const entryAt = (key: number): number => table!.get(key) ?? 0;
    if (isConstant(index)) return constant(entryAt(index.value));
    const [x, other] = variablesOf(index);
    const isAffine = (term: Term): boolean => !isCall(term) || (isSum(term) && term.args.every(isAffine));
    if (other !== undefined || !isAffine(index) || this.domains[x].size > parameters.presolve.indexEntries)
      return { op: 'lookup', args: [index], table };
    const entries = membersOf(this.domains[x]).map((value) => [value, entryAt(evaluateAt(index, x, value))] as const);
    return { op: 'lookup', args: [x], table: new Map(entries) };
  }
}
