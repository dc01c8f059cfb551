/**
 * Terms to literals. `value` and `holds` give a term's value wherever it has one, and `defined` says where that is.
 * Comparisons become sums, so integers are made only for the parts that are not linear.
 */
import { type Cnf, FALSE, type Lit, TRUE } from '../../../encodings/cnf.js';
import { constant, type IntVar } from '../../../encodings/int-var.js';
import { range } from '../../model/problem.js';
import { type Call, call, constant as constantTerm, isCall, type Term } from '../../model/term.js';
import { and, equal, indicator, or, scaled, xor } from './gates.js';
import { chosen, helper, lookedUp, mapped, maximum } from './integers.js';
import { type LinearForm, linearForm, valueAt } from '../../model/linear-form.js';
import { ARITHMETIC, OF_ONE } from './operators.js';
import { Sum } from './sum.js';

function cached<T>(cache: Map<Call, T>, term: Call, make: () => T): T {
  if (!cache.has(term)) cache.set(term, make());
  return cache.get(term)!;
}

export class TermEncoder {
  readonly #values: Map<Call, IntVar> = new Map();
  readonly #weighted: Map<Call, IntVar[]> = new Map();
  readonly #truths: Map<Call, Lit> = new Map();
  readonly #defined: Map<Call, Lit> = new Map();

  constructor(
    private readonly cnf: Cnf,
    private readonly ints: readonly IntVar[],
    private readonly postNValue: (xs: IntVar[], count: IntVar, except: readonly number[]) => void,
  ) {}

  /** The term's value, in a formula that has no solution where it is undefined. */
  definedValue(term: Term): IntVar {
    this.cnf.add(this.defined(term));
    return this.value(term);
  }

  value(term: Term): IntVar {
    if (!isCall(term)) return typeof term === 'number' ? this.ints[term] : constant(term.value);
    return cached(this.#values, term, () => this.#integer(term));
  }

  holds(term: Term): Lit {
    return isCall(term) ? cached(this.#truths, term, () => this.#truth(term)) : this.value(term).eq(1);
  }

  defined(term: Term): Lit {
    return isCall(term) ? cached(this.#defined, term, () => this.#definedness(term)) : TRUE;
  }

  /**
   * The form as `offset` plus `parts`. Each part is measured from its least value, which keeps every sum exact.
   * With `byValue`, an `nvalues` that has no weights is taken apart as if they were all 1.
   */
  summands(form: LinearForm, byValue: boolean = false): { parts: IntVar[]; offset: number } {
    const addends = (part: Term): readonly IntVar[] =>
      isCall(part) && part.op === 'nvalues' && (byValue || part.table) ? this.#usedValues(part) : [this.value(part)];
    const parts: IntVar[] = [];
    for (const [part, weight] of form.weights)
      for (const x of weight === 0n ? [] : addends(part)) parts.push(scaled(x, weight, -weight * BigInt(x.min)));
    return { parts, offset: valueAt(form, (part) => addends(part).reduce((total, x) => total + x.min, 0)) };
  }

  /** Integers that add up to an `nvalues`, one for each value: its weight if it is used, or else 0. */
  #usedValues(term: Call): readonly IntVar[] {
    const { args, table, except } = term;
    const weightOf = (value: number): number => (table ? (table.get(value) ?? 0) : 1);
    return cached(this.#weighted, term, () => {
      const excepted = new Set(except);
      const takers = new Map<number, Lit[]>();
      for (const { values, is } of args.map((arg) => this.value(arg))) {
        values.forEach((value, j) => {
          if (weightOf(value) === 0 || excepted.has(value)) return;
          if (!takers.has(value)) takers.set(value, []);
          takers.get(value)!.push(is[j]);
        });
      }
      return Array.from(takers, ([value, literals]) => scaled(indicator(or(this.cnf, literals)), weightOf(value)));
    });
  }

  #integer(term: Call): IntVar {
    const { cnf } = this;
    const { op, args } = term;
    if (op === 'if')
      return chosen(
        cnf,
        'if(...)',
        [this.holds(args[0]), -this.holds(args[0])],
        [this.value(args[1]), this.value(args[2])],
      );
    if (op === 'lookup') return lookedUp(cnf, this.value(args[0]), term.table!);
    if (term.table)
      return this.#usedValues(term).reduce((x, y) => mapped(cnf, 'weights', x, y, ARITHMETIC.add!), constant(0));
    const apply = ARITHMETIC[op];
    if (!apply && op !== 'element' && op !== 'nvalues') return indicator(this.holds(term));
    const form = linearForm(term);
    const varying = [...form.weights].filter(([, weight]) => weight !== 0n);
    if (varying.length <= 1 && !form.weights.has(term)) {
      const [[part, weight] = [constantTerm(0), 1n]] = varying;
      return scaled(this.value(part), weight, form.constant);
    }

    const xs = args.map((arg) => this.value(arg));
    const name = (operands: readonly IntVar[]): string => `${op}(${operands.map((x) => x.name).join(',')})`;
    if (op === 'max') return maximum(cnf, xs);
    if (op === 'min')
      return scaled(
        maximum(
          cnf,
          xs.map((x) => scaled(x, -1)),
        ),
        -1,
      );
    if (op === 'element')
      return chosen(
        cnf,
        name(xs),
        args.slice(1).map((_, i) => xs[0].eq(i)),
        xs.slice(1),
      );
    if (op === 'nvalues') {
      const count = helper(cnf, name(xs), range(0, xs.length));
      this.postNValue(xs, count, term.except ?? []);
      return count;
    }
    if (OF_ONE.has(op)) return mapped(cnf, name(xs), xs[0], constant(0), apply!);
    return xs.reduce((x, y) => mapped(cnf, name([x, y]), x, y, apply!));
  }

  #truth(term: Call): Lit {
    const { cnf } = this;
    const { op, args } = term;
    const [a, b] = args;
    const truths = (): Lit[] => args.map((arg) => this.holds(arg));
    switch (op) {
      case 'not':
        return -this.holds(a);
      case 'and':
        return and(cnf, truths());
      case 'or':
        return or(cnf, truths());
      case 'imp':
        return or(cnf, [-this.holds(a), this.holds(b)]);
      case 'xor':
        return truths().reduce((p, q) => xor(cnf, p, q));
      case 'iff':
        return and(
          cnf,
          args.slice(1).map((arg) => -xor(cnf, this.holds(a), this.holds(arg))),
        );
      case 'le':
        return this.#atMost(a, b);
      case 'ge':
        return this.#atMost(b, a);
      case 'lt':
        return -this.#atMost(b, a);
      case 'gt':
        return -this.#atMost(a, b);
      case 'eq':
        return and(
          cnf,
          args.slice(1).map((arg, i) => this.#equal(args[i], arg)),
        );
      case 'ne':
        return and(
          cnf,
          args.flatMap((p, i) => args.slice(0, i).map((q) => -this.#equal(p, q))),
        );
      case 'in':
        return or(
          cnf,
          args.slice(1).map((member) => this.#equal(a, member)),
        );
      case 'lex': {
        const half = args.length / 2;
        return args.slice(0, half).reduceRight((rest: Lit, p, i) => {
          const q = args[half + i];
          return and(cnf, [this.#atMost(p, q), rest === TRUE ? TRUE : or(cnf, [-this.#atMost(q, p), rest])]);
        }, TRUE);
      }
      default:
        return this.value(term).eq(1);
    }
  }

  /** Where the term is the largest of some others, a comparison with it splits, and needs no integer for it. */
  #branches(term: Term): readonly Term[] | undefined {
    if (!isCall(term)) return undefined;
    const [a, b = constantTerm(0)] = term.args;
    return term.op === 'dist' || term.op === 'abs' ? [call('sub', [a, b]), call('sub', [b, a])] : undefined;
  }

  #atMost(left: Term, right: Term): Lit {
    const lefts = this.#branches(left);
    if (lefts)
      return and(
        this.cnf,
        lefts.map((branch) => this.#atMost(branch, right)),
      );
    const rights = this.#branches(right);
    if (rights)
      return or(
        this.cnf,
        rights.map((branch) => this.#atMost(left, branch)),
      );
    const { parts, offset } = this.summands(linearForm(left, right));
    return new Sum(this.cnf, parts).atMost(-offset);
  }

  #equal(left: Term, right: Term): Lit {
    const { cnf } = this;
    if (!isCall(left) && !isCall(right)) return equal(cnf, this.value(left), this.value(right));
    if (this.#branches(left) || this.#branches(right))
      return and(cnf, [this.#atMost(left, right), this.#atMost(right, left)]);
    const { parts, offset } = this.summands(linearForm(left, right));
    if (parts.length <= 2) return equal(cnf, parts[0] ?? constant(0), scaled(parts[1] ?? constant(0), -1, -offset));
    const sum = new Sum(cnf, parts);
    return and(cnf, [sum.atMost(-offset), -sum.atMost(-offset - 1)]);
  }

  #definedness({ op, args }: Call): Lit {
    const { cnf } = this;
    const each = args.map((arg) => this.defined(arg));
    const all = (extra: Lit = TRUE): Lit => and(cnf, [...each, extra]);
    if (op === 'div' || op === 'mod') return all(-this.value(args[1]).eq(0));
    if (op === 'pow') return all(or(cnf, [-this.value(args[0]).eq(0), this.value(args[1]).ge(0)]));
    if (op === 'element') {
      const index = this.value(args[0]);
      const picks = each.slice(1).map((defined, i) => or(cnf, [-index.eq(i), defined]));
      return and(cnf, [each[0], index.ge(0), index.le(args.length - 2), ...picks]);
    }
    if (each.every((literal) => literal === TRUE)) return TRUE;
    if (op === 'if') {
      return and(cnf, [each[0], or(cnf, [-this.holds(args[0]), each[1]]), or(cnf, [this.holds(args[0]), each[2]])]);
    }
    // One defined operand settles an `and` by being false, an `or` by being true, and an `imp` either way.
    const settles = (arg: Term, i: number): Lit => {
      if (op !== 'and' && op !== 'or' && op !== 'imp') return FALSE;
      return and(cnf, [each[i], op === 'and' || (op === 'imp' && i === 0) ? -this.holds(arg) : this.holds(arg)]);
    };
    return or(cnf, [all(), ...args.map(settles)]);
  }
}
