/**
 * Terms as columns, and conditions as rows. A `guard` is a 0/1 quantity: what is asked holds where it is 1, and that
 * includes that the term is defined.
 */
import { domainFrom, inDomain } from '../../model/domain.js';
import { evaluate } from '../../model/evaluate.js';
import {
  type Call,
  call,
  constant,
  isCall,
  isConstant,
  isTotal,
  LOGICAL,
  type Operator,
  type Term,
  variablesOf,
} from '../../model/term.js';
import { isOverVariables, type LinearForm, linearForm, valueAt } from '../../model/linear-form.js';
import { LpInteger } from './integer.js';
import { pyramidRows } from './nvalue.js';
import { among, MOST_PAIRS, pairRows } from './pairs.js';
import { chosen, greatest, negated } from './piecewise.js';
import {
  commonUnit,
  fits,
  fixed,
  type Linear,
  minus,
  notLinear,
  type Program,
  type Relation,
  sum,
  times,
} from './program.js';
import { inUnits, isAlways, requireScaled, type Scaled, tabulated } from './scale.js';
import type { Halves, Usage } from './usage.js';

/** `left - right` stands in this relation to this number. */
const ROWS: Partial<Record<Operator, [Relation, number]>> = {
  le: ['<=', 0],
  lt: ['<=', -1],
  ge: ['>=', 0],
  gt: ['>=', 1],
  eq: ['=', 0],
};
const OPPOSITES: Partial<Record<Operator, Operator>> = { le: 'gt', lt: 'ge', ge: 'lt', gt: 'le', eq: 'ne', ne: 'eq' };

/** Values. Between variables with more, a comparison is one row, since cumulative rows grow with the square. */
const MOST_CUMULATIVE = 100;

export const ALWAYS = fixed(1);

export const halvesOf = (relation: Relation): Halves => ({ atMost: relation !== '>=', atLeast: relation !== '<=' });

const isCondition = ({ op }: Call): boolean => LOGICAL.has(op) || op in OPPOSITES || op === 'in';

const isPlainQuantity = (part: Term): boolean =>
  !isCall(part) || part.op === 'nvalues' || isCondition(part) || variablesOf(part).size <= 1;

/** Whether each of its values is that of one of some terms, which always have one. */
const isPiecewise = ({ op, args }: Call): boolean =>
  ['if', 'min', 'max', 'abs', 'dist'].includes(op) && args.every(isTotal);

const flipped = ({ atMost, atLeast }: Halves): Halves => ({ atMost: atLeast, atLeast: atMost });

export interface Style {
  /** Order literals and pyramids, and not direct literals and Occs. */
  order: boolean;
  /** Rows that tighten the relaxation, beyond the paper's. */
  strong: boolean;
  /** Not for export, so free of the rows that releases have written. */
  inProcess: boolean;
}

export class Forms {
  /** Where terms of one or two variables are evaluated. */
  readonly #values: Float64Array;
  /** The last number that was given to a count's columns. */
  #counts: number;

  constructor(
    private readonly program: Program,
    private readonly ints: readonly LpInteger[],
    private readonly usage: Usage,
    private readonly style: Style,
    constraints: number,
  ) {
    this.#values = new Float64Array(ints.length);
    this.#counts = constraints;
  }

  /** A member of a list. */
  integer(term: Term, guard: Linear = ALWAYS): LpInteger {
    if (typeof term === 'number') return this.ints[term];
    if (variablesOf(term).size > 1) return notLinear(`${term.op}(...) of several variables in a list`);
    const { is, amounts } = this.#table(term, guard);
    const values = [...new Set(amounts)].sort((a, b) => a - b);
    const { program } = this;
    const id = values.length > 1 ? `t${program.columns.length}` : `=${values[0]}`;
    const y = new LpInteger(program, id, domainFrom(values), this.style.order, (all) => evaluate(term, all));
    const sources = new Map(values.map((value): [number, Linear[]] => [value, []]));
    amounts.forEach((amount, j) => sources.get(amount)!.push(is[j]));
    values.forEach((value, j) => program.require(y.is[j], '=', sum(sources.get(value)!)));
    return y;
  }

  /** Whether the form is over variables, and its weights and their values fit a linear program as they stand. */
  fits(form: LinearForm): boolean {
    return (
      isOverVariables(form) &&
      Number.isSafeInteger(Number(form.constant)) &&
      [...form.weights].every(([part, weight]) => fits(Number(weight)) && this.ints[part as number].fits)
    );
  }

  /** For a form that `fits`. */
  plain({ constant, weights }: LinearForm): Linear {
    const parts = [...weights].map(([part, weight]) => times(Number(weight), this.ints[part as number].value.steps));
    return sum([fixed(Number(constant)), ...parts]);
  }

  /** From the form's value at its parts' least values. A fixed part, whose weight may be any size, drops out. */
  scaled(form: LinearForm, halves: Halves, guard: Linear = ALWAYS): Scaled {
    const lowest = new Map<Term, number>();
    const parts = [...form.weights].flatMap(([part, weight]) => {
      const { origin, unit, steps, least, most } = this.#quantity(part, weight > 0n ? halves : flipped(halves), guard);
      lowest.set(part, origin + unit * least);
      return least === most
        ? []
        : [{ stride: Number(weight) * unit, steps: minus(steps, fixed(least)), width: most - least }];
    });
    const unit = commonUnit(parts.map(({ stride }) => stride));
    const reaches = parts.map(({ stride, width }) => (stride / unit) * width);
    return {
      origin: valueAt(form, (part) => lowest.get(part)!),
      unit,
      steps: sum(parts.map(({ stride, steps }) => times(stride / unit, steps))),
      least: reaches.reduce((total, reach) => total + Math.min(reach, 0), 0),
      most: reaches.reduce((total, reach) => total + Math.max(reach, 0), 0),
    };
  }

  /** The condition has the value `truth`. */
  require(term: Term, truth: boolean = true, guard: Linear = ALWAYS): void {
    const { program } = this;
    const scope = [...variablesOf(term)];
    if (!isCall(term)) return program.require(guard, '<=', this.#literal(term, truth));
    const { op, args } = term;
    if (op === 'not') return this.require(args[0], !truth, guard);
    const isJunction = op === 'and' || op === 'or' || op === 'imp';
    const wanted = (i: number): boolean => (op === 'imp' && i === 0 ? !truth : truth);
    if (isJunction && truth === (op === 'and')) return args.forEach((arg, i) => this.require(arg, wanted(i), guard));

    const relation = args.length === 2 && op in OPPOSITES ? (truth ? op : OPPOSITES[op]!) : undefined;
    const form = relation && linearForm(args[0], args[1]);
    const xs = scope.map((x) => this.ints[x]);
    const isNarrow = xs.every((x) => x.isSpelledOut && x.domain.size <= MOST_CUMULATIVE);
    const row = relation && ROWS[relation];
    if (row && isOverVariables(form!) && !(this.style.strong && xs.length <= 2 && isNarrow))
      return this.#compare(form!, ...row, guard);
    const isWide = this.#isWide(term);
    if (isWide && op === 'in') {
      const options = args.slice(1).map((arg) => call('eq', [args[0], arg]));
      return this.require(call('or', options), truth, guard);
    }
    if (xs.length <= 1 && !(isWide && row) && (isNarrow || !(isJunction || relation === 'ne')))
      return program.require(guard, '<=', this.#exactly(term, truth));
    const isClause = isJunction && args.every((arg) => variablesOf(arg).size <= 1);
    const splits = isJunction || (form !== undefined && [...form.weights.keys()].every(isPlainQuantity));
    if (xs.length === 2 && !isClause && (isNarrow || !splits) && xs[0].domain.size * xs[1].domain.size <= MOST_PAIRS) {
      const allows = (a: number, b: number): boolean => {
        this.#values[scope[0]] = a;
        this.#values[scope[1]] = b;
        return evaluate(term, this.#values) === Number(truth);
      };
      return pairRows(program, xs[0], xs[1], allows, guard);
    }
    if (isJunction) return program.require(guard, '<=', sum(args.map((arg, i) => this.#literal(arg, wanted(i)))));
    if (row) return this.#compare(form!, ...row, guard);
    if (relation) return this.require(call('or', [call('lt', args), call('gt', args)]), true, guard);
    if (op === 'iff' && args.length === 2) return this.require(call('eq', args), truth, guard);
    if (op === 'xor' && args.length === 2) return this.require(call('ne', args), truth, guard);
    if (op === 'eq' && truth)
      return args.slice(1).forEach((arg) => this.require(call('eq', [args[0], arg]), true, guard));
    notLinear(`${op}(...)`);
  }

  #compare(form: LinearForm, relation: Relation, limit: number, guard: Linear): void {
    if (isAlways(guard) && this.fits(form)) this.program.require(this.plain(form), relation, fixed(limit));
    else requireScaled(this.program, this.scaled(form, halvesOf(relation), guard), relation, limit, guard);
    // A total that must reach a threshold is that of a value in use.
    const excess = Number(form.constant) - limit;
    const holdsAtZero = { '<=': excess <= 0, '>=': excess >= 0, '=': excess === 0 }[relation];
    const used = holdsAtZero ? undefined : this.#usedBy(form);
    if (used) this.program.require(guard, '<=', used);
  }

  /** A 0/1 quantity that is 1 only where the condition has the value `truth`, and can be 1 wherever it has. */
  #literal(term: Term, truth: boolean): Linear {
    const scope = [...variablesOf(term)].map((x) => this.ints[x]);
    const isWide = (x: LpInteger): boolean => !x.isSpelledOut && x.domain.size > MOST_CUMULATIVE;
    if (scope.length <= 1 && !scope.some(isWide)) return this.#exactly(term, truth);
    const { program } = this;
    const literal = program.column(`g${program.columns.length}`, 0, 1, (all) =>
      Number(evaluate(term, all) === Number(truth)),
    );
    this.require(term, truth, literal);
    return literal;
  }

  /** For a condition on at most one variable. */
  #exactly(term: Term, truth: boolean): Linear {
    const [x] = variablesOf(term);
    const amounts = this.#amounts(term, x);
    return x === undefined
      ? fixed(Number(amounts[0] === Number(truth)))
      : among(this.ints[x], (j) => amounts[j] === Number(truth));
  }

  #amounts(term: Term, x: number | undefined): number[] {
    if (x === undefined) return [evaluate(term, this.#values)];
    return this.ints[x].values.map((value) => {
      this.#values[x] = value;
      return evaluate(term, this.#values);
    });
  }

  /** A term of at most one variable, for each of its values. Where it is undefined, another amount stands in. */
  #table(term: Term, guard: Linear): { is: readonly Linear[]; amounts: number[] } {
    const [x] = variablesOf(term);
    const is = x === undefined ? [ALWAYS] : this.ints[x].is;
    const amounts = this.#amounts(term, x);
    const undefinedAt = is.filter((_, j) => Number.isNaN(amounts[j]));
    if (undefinedAt.length > 0) this.program.require(sum([guard, ...undefinedAt]), '<=', ALWAYS);
    const other = amounts.find((amount) => !Number.isNaN(amount)) ?? 0;
    return { is, amounts: amounts.map((amount) => (Number.isNaN(amount) ? other : amount)) };
  }

  #isWide(term: Term): boolean {
    const { wide } = this.program.listing;
    return [...variablesOf(term)].some((x) => !this.ints[x].isSpelledOut && this.ints[x].domain.size > wide);
  }

  /** For the term `eq(x, value)`. */
  #takerIn(term: Term): { x: LpInteger; value: number } | undefined {
    const [x, value] = isCall(term) && term.op === 'eq' && term.args.length === 2 ? term.args : [];
    return typeof x === 'number' && isConstant(value!) ? { x: this.ints[x], value: value.value } : undefined;
  }

  /** Where each part says that a variable takes one same value: a 0/1 quantity that is 0 only if none does. */
  #usedBy({ weights }: LinearForm): Linear | undefined {
    const takers = [...weights.keys()].map((part) => this.#takerIn(part));
    const value = takers[0]?.value;
    if (!this.style.strong || !this.style.inProcess || value === undefined) return undefined;
    if (takers.some((taker) => taker?.value !== value)) return undefined;
    const used = this.usage.ceilingFor(takers.map((taker) => taker!.x))(value);
    return isAlways(used) ? undefined : used;
  }

  #quantity(part: Term, halves: Halves, guard: Linear): Scaled {
    if (typeof part === 'number') {
      const { size, min } = this.ints[part].domain;
      return size > 1 ? this.ints[part].value : tabulated([ALWAYS], [min]);
    }
    const isTabulated =
      variablesOf(part).size <= 1 && !(this.#isWide(part) && isCall(part) && (isPiecewise(part) || isCondition(part)));
    if (!isTabulated && isCall(part) && isPiecewise(part)) return this.#piecewise(part, halves);
    if (!isPlainQuantity(part)) return notLinear(`${part.op}(...)`);
    if (part.op === 'nvalues') return this.#count(part, halves, guard);
    if (isTabulated) {
      // A large model has thousands of these, each of which would be evaluated for every value.
      const taker = this.#takerIn(part);
      if (taker && taker.x.domain.size > 1 && inDomain(taker.x.domain, taker.value))
        return { origin: 0, unit: 1, steps: taker.x.eq(taker.value), least: 0, most: 1 };
      const { is, amounts } = this.#table(part, guard);
      return tabulated(is, amounts);
    }
    const holds = this.#literal(part, true);
    this.program.require(guard, '<=', sum([holds, this.#literal(part, false)]));
    return { origin: 0, unit: 1, steps: holds, least: 0, most: 1 };
  }

  /** Its pieces always have values, so its rows need no guard. */
  #piecewise({ op, args }: Call, halves: Halves): Scaled {
    const { program } = this;
    const piece = (term: Term, held: Halves = halves): Scaled => this.scaled(linearForm(term), held);
    if (op === 'max') {
      const forms = args.map((arg) => linearForm(arg));
      const pieces = forms.map((form) => this.scaled(form, halves));
      const result = greatest(program, pieces, halves);
      // A surcharge max(0, load − allowance) has its allowance only as far as the value is used.
      forms.forEach((form, i) => {
        const used = halves.atMost && result.origin + result.unit * result.least >= 0 && this.#usedBy(form);
        const allowance = Number(-form.constant);
        if (!used || allowance <= 0 || ![allowance, result.unit, pieces[i].unit].every(fits)) return;
        program.require(
          sum([inUnits(pieces[i]), fixed(allowance)]),
          '<=',
          sum([inUnits(result), times(allowance, used)]),
        );
      });
      return result;
    }
    if (op === 'min')
      return negated(
        greatest(
          program,
          args.map((arg) => negated(piece(arg))),
          flipped(halves),
        ),
      );
    if (op === 'if')
      return chosen(program, (truth) => this.#literal(args[0], truth), piece(args[1]), piece(args[2]), halves);
    const signed = piece(call('sub', [args[0], args[1] ?? constant(0)]), halvesOf('='));
    return greatest(program, [signed, negated(signed)], halves);
  }

  #count(term: Call, halves: Halves, guard: Linear): Scaled {
    const { program } = this;
    const { args, table } = term;
    const xs = [...new Set(args.map((arg) => this.integer(arg, guard)))];
    const except = new Set(term.except);
    const id = ++this.#counts;
    if (this.style.order) {
      if (table) return notLinear('a pyramid with weights (use --encoding occs)');
      const count = program.column(`n${id}`, 0, xs.length);
      pyramidRows({ program, xs, count, except, id, ...halves });
      return { origin: 0, unit: 1, steps: count, least: 0, most: xs.length };
    }
    const weightOf = (value: number): number => (except.has(value) ? 0 : table ? (table.get(value) ?? 0) : 1);
    const used = [...this.usage.columns(xs, (value) => weightOf(value) > 0, halves, id)];
    const unit = commonUnit(used.map(([value]) => weightOf(value)));
    const steps = sum(used.map(([value, column]) => times(weightOf(value) / unit, column)));
    return { origin: 0, unit, steps, least: 0, most: program.rangeOf(steps)[1] };
  }
}
