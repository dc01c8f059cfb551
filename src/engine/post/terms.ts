/**
 * Terms as the engine's integers, and conditions as literals. A condition is half-reified (Feydy, Somogyi and Stuckey):
 * only the direction that its place needs is posted. Where a term is undefined it has some value, and `require` rules that out.
 */
import { FALSE, type Lit, TRUE } from '../../../encodings/cnf.js';
import { parameters } from '../../base/parameters.js';
import { evaluate } from '../../model/evaluate.js';
import { linearForm } from '../../model/linear-form.js';
import { call, type Call, constant, isCall, isConstant, LOGICAL, type Term, variablesOf } from '../../model/term.js';
import type { Int } from '../integers/integers.js';
import { absolute, amountBy, cellOf, chosen, division, maximum, power, product } from './functions.js';
import { Count, type Push } from './nvalue.js';
import { simplified, whereDefined } from './rewriting.js';
import { type Addend, Gate, type Row, type Rows } from './rows.js';

const COMPARISONS: ReadonlySet<string> = new Set(['le', 'lt', 'ge', 'gt', 'eq', 'ne']);
const isCondition = ({ op }: Call): boolean => LOGICAL.has(op) || COMPARISONS.has(op) || op === 'in' || op === 'lex';

export class Terms {
  readonly #integers: Map<Call, Int> = new Map();
  readonly #counts: Map<Call, Count> = new Map();
  readonly #gates: Map<Call, Pick<Gate, 'implying'>> = new Map();

  constructor(
    readonly rows: Rows,
    private readonly variables: readonly Int[],
  ) {}

  /** The condition is defined, and true. */
  require(term: Term): void {
    this.requireDefined(term);
    this.#enforce(term, true, TRUE);
  }

  requireDefined(term: Term): void {
    const defined = whereDefined(term);
    if (defined !== undefined) this.#enforce(defined, true, TRUE);
  }

  /** With `into`, that integer may be made the term's own. */
  integer(term: Term, into?: Int): Int {
    if (!isCall(term)) return typeof term === 'number' ? this.variables[term] : this.rows.integers.constant(term.value);
    if (!this.#integers.has(term)) this.#integers.set(term, this.#newInteger(term, into));
    return this.#integers.get(term)!;
  }

  /** `left - right + gap`. With a `push`, it may be more (1) or less (-1) than that. */
  row(left: Term, right?: Term, gap: number = 0, push: Push = 0): Row {
    const form = linearForm(left, right);
    const addends: Addend[] = [];
    for (const [part, weight] of form.weights) {
      if (weight === 0n) continue;
      const own = (weight > 0n ? push : -push) as Push;
      if (!isCall(part) || part.op !== 'nvalues') addends.push([this.integer(part), weight]);
      else for (const [x, factor] of this.#count(part).addends(own)) addends.push([x, weight * BigInt(factor)]);
    }
    return this.rows.row(addends, form.constant + BigInt(gap));
  }

  /** A literal that implies that the condition has the value `truth`. */
  literal(term: Term, truth: boolean): Lit {
    if (!isCall(term) || !isCondition(term)) return (truth ? 1 : -1) * this.rows.integers.ge(this.integer(term), 1);
    if (!this.#gates.has(term)) this.#gates.set(term, this.#newGate(term));
    return this.#gates.get(term)!.implying(truth);
  }

  #count(term: Call): Count {
    const xs = (): Int[] => term.args.map((arg) => this.integer(arg));
    if (!this.#counts.has(term)) this.#counts.set(term, new Count(this.rows, xs(), term.except ?? [], term.table));
    return this.#counts.get(term)!;
  }

  /** A literal that is the condition. */
  #exactly(term: Term): Lit {
    this.literal(term, false);
    return this.literal(term, true);
  }

  #newGate(term: Call): Pick<Gate, 'implying'> {
    const { rows } = this;
    const plain = simplified(term);
    if (plain !== term) return { implying: (truth) => this.literal(plain, truth) };
    if (term.op === 'not') return { implying: (truth) => this.literal(term.args[0], !truth) };
    if (!COMPARISONS.has(term.op))
      return new Gate(rows.newLiteral(), (truth, when) => this.#enforce(term, truth, when));
    const row = this.#compared(term);
    const isEquality = term.op === 'eq' || term.op === 'ne';
    return {
      implying: (truth) => (isEquality ? rows.zero(row, truth === (term.op === 'eq')) : rows.atMost(row, truth)),
    };
  }

  /** It is at most 0, or for `eq` and `ne` 0, where the comparison holds. */
  #compared({ op, args: [a, b] }: Call, push: Push = 0): Row {
    const gap = Number(op === 'lt' || op === 'gt');
    return op === 'ge' || op === 'gt' ? this.row(b, a, gap, push) : this.row(a, b, gap, push);
  }

  /** Where `when` holds, the condition has the value `truth`. */
  #enforce(term: Term, truth: boolean, when: Lit): void {
    const { rows } = this;
    if (!isCall(term) || !isCondition(term)) return rows.cnf.add(-when, this.literal(term, truth));
    const plain = simplified(term);
    if (plain !== term) return this.#enforce(plain, truth, when);
    const { op, args } = term;
    const [a, b] = args;
    if (op === 'not') return this.#enforce(a, !truth, when);
    if (op === 'and' || op === 'or') {
      if (truth === (op === 'and')) return args.forEach((arg) => this.#enforce(arg, truth, when));
      return rows.cnf.addClause([-when, ...args.map((arg) => this.literal(arg, truth))]);
    }
    if (op === 'iff') {
      if (truth && when === TRUE && (this.#define(a, b) || this.#define(b, a))) return;
      const [p, q] = [this.#exactly(a), (truth ? 1 : -1) * this.#exactly(b)];
      rows.cnf.add(-when, -p, q);
      return rows.cnf.add(-when, p, -q);
    }
    if (op === 'eq' && truth && when === TRUE && (this.#define(a, b) || this.#define(b, a))) return;
    if (op === 'eq' || op === 'ne') return rows.requireZero(this.#compared(term), when, truth === (op === 'eq'));
    const row = this.#compared(term, truth ? 1 : -1);
    rows.requireAtMost(truth ? row : rows.opposite(row, 1), when);
  }

  /** An equation that gives a variable a function's value needs no second integer. Returns whether it is posted. */
  #define(x: Term, term: Term): boolean {
    const { cnf, integers } = this.rows;
    if (typeof x !== 'number' || !isCall(term) || this.#integers.has(term) || this.#gates.has(term)) return false;
    const result = this.variables[x];
    if (!isCondition(term))
      return term.op !== 'nvalues' && linearForm(term).weights.has(term) && this.integer(term, result) === result;
    if (integers.lb(result) < 0 || integers.ub(result) > 1 || variablesOf(term).has(x)) return false;
    const holds = integers.ge(result, 1);
    if (COMPARISONS.has(term.op)) {
      const own = this.#exactly(term);
      cnf.add(-own, holds);
      cnf.add(own, -holds);
    } else {
      this.#enforce(term, true, holds);
      this.#enforce(term, false, -holds);
      this.#gates.set(term, { implying: (truth) => (truth ? holds : -holds) });
    }
    return true;
  }

  /** An index into a matrix is tied to its row and column value by value. */
  #index(term: Term): Int {
    if (!isCall(term) || this.#integers.has(term) || linearForm(term).weights.has(term)) return this.integer(term);
    this.#integers.set(term, cellOf(this.rows, this.row(term)));
    return this.#integers.get(term)!;
  }

  #newInteger(term: Call, into?: Int): Int {
    const { rows } = this;
    const { integers } = rows;
    const { op, args } = term;
    if (isCondition(term)) return integers.indicator(this.#exactly(term));
    if (op === 'nvalues' || !linearForm(term).weights.has(term)) return rows.integer(this.row(term));
    if (op === 'if') {
      const holds = this.#exactly(args[0]);
      return chosen(
        rows,
        [
          [holds, this.integer(args[1])],
          [-holds, this.integer(args[2])],
        ],
        into,
      );
    }
    if (op === 'dist') return absolute(rows, rows.integer(this.row(args[0], args[1])));
    const isIndexed = op === 'element' || op === 'lookup';
    const xs = args.map((arg, i) => (isIndexed && i === 0 ? this.#index(arg) : this.integer(arg)));
    const [x, y] = xs;
    if (op === 'max') return maximum(rows, xs, into);
    if (op === 'min')
      return (
        maximum(
          rows,
          xs.map((item) => item ^ 1),
          into === undefined ? into : into ^ 1,
        ) ^ 1
      );
    if (op === 'abs') return absolute(rows, x);
    if (op === 'mul')
      return xs.some((item) => integers.lb(item) === 0 && integers.ub(item) === 0)
        ? integers.constant(0)
        : xs.reduce((p, q) => product(rows, p, q));
    if (op === 'element') {
      const outside = [integers.le(x, -1), integers.ge(x, xs.length - 1)].map((condition) => [condition, y] as const);
      return chosen(rows, [...xs.slice(1).map((item, i) => [integers.eq(x, i), item] as const), ...outside], into);
    }
    const isNarrow = integers.isEager(x) && integers.sizeOf(x) <= parameters.engine.pairedValues;
    if (op === 'lookup' ? integers.isEager(x) : isNarrow && args.slice(1).every(isConstant)) {
      const values = integers.valuesOf(x);
      const amounts = values.map((value) => evaluate({ ...term, args: args.with(0, constant(value)) }, []) || 0);
      return amountBy(
        rows,
        values.map((value) => integers.eq(x, value)),
        amounts,
        into,
      );
    }
    if (op === 'lookup') {
      const keys = [...term.table!.keys()];
      const elsewhere = keys.length > 0 ? -this.#exactly(call('in', [args[0], ...keys.map(constant)])) : -FALSE;
      return amountBy(rows, [...keys.map((key) => integers.eq(x, key)), elsewhere], [...term.table!.values(), 0], into);
    }
    if (op === 'sqr') return product(rows, x, x);
    if (op === 'pow') return power(rows, x, y);
    return op === 'div' ? division(rows, x, y).quotient() : division(rows, x, y).remainder();
  }
}
