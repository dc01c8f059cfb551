/** Linear comparisons of the engine's integers. Each becomes a literal, clauses or a propagator, whichever is cheapest. */
import { type Cnf, FALSE, type Lit, TRUE } from '../../../encodings/cnf.js';
import { parameters } from '../../base/parameters.js';
import { type Domain, intervalOf } from '../../model/domain.js';
import { codeFor, type Int, type Integers } from '../integers/integers.js';
import type { Context } from '../propagators/context.js';
import { Linear } from '../propagators/linear.js';
import type { CountStyle } from '../propagators/nvalue/counting.js';

const P = parameters.engine;

export type Addend = readonly [x: Int, weight: number | bigint];

/**
 * `least` plus each weight times how far its variable is above its lower bound. The variables are no views, are not
 * fixed, and ascend. The weights are positive, and the sum can grow by `reach`.
 */
export interface Row {
  variables: Int[];
  weights: number[];
  least: number;
  reach: number;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** A literal that implies a condition, and whose negation implies the opposite. Each half is posted when first needed. */
export class Gate {
  readonly #posted: boolean[] = [false, false];

  constructor(
    private readonly variable: Lit,
    private readonly enforce: (truth: boolean, when: Lit) => void,
  ) {}

  implying(truth: boolean): Lit {
    const literal = truth ? this.variable : -this.variable;
    if (this.#posted[Number(truth)]) return literal;
    this.#posted[Number(truth)] = true;
    this.enforce(truth, literal);
    return literal;
  }
}

export class Rows {
  readonly integers: Integers;
  readonly cnf: Cnf;
  readonly counts: CountStyle = { inParts: false, pyramids: [] };
  /** The short comparisons so far, so that equal ones share a literal. */
  readonly #gates: Map<string, Gate> = new Map();
  #eagerValues: number = 0;

  constructor(readonly context: Context) {
    this.integers = context.integers;
    this.cnf = context.integers.cnf;
  }

  /** Narrow ones get a literal for each value, until the model has too many of those. */
  variable(domain: Domain, name?: string): Int {
    const isEager = domain.size <= 2 || (domain.size <= P.eagerValues && this.#eagerValues < P.eagerInAll);
    if (isEager) this.#eagerValues += domain.size;
    return this.integers.create(domain, isEager, name);
  }

  newLiteral(): Lit {
    return this.cnf.newBlock(1, 'other', (_, holds) => (holds ? 'a condition' : '¬(a condition)'));
  }

  row(addends: Iterable<Addend>, constant: number | bigint = 0): Row {
    const { integers } = this;
    const factors = new Map<Int, bigint>();
    let least = BigInt(constant);
    for (const [x, weight] of addends) {
      const [s, factor] = [integers.base[x], BigInt(weight)];
      least += factor * BigInt(integers.offset[x]);
      factors.set(
        s & ~1,
        (factors.get(s & ~1) ?? 0n) + factor * BigInt(s & 1 ? -integers.scale[x] : integers.scale[x]),
      );
    }
    const row: Row = { variables: [], weights: [], least: 0, reach: 0 };
    for (const [x, factor] of [...factors].sort((a, b) => a[0] - b[0])) {
      const [s, weight] = factor < 0n ? [x ^ 1, -factor] : [x, factor];
      const width = integers.ub(s) - integers.lb(s);
      least += weight * BigInt(integers.lb(s));
      if (width === 0 || weight === 0n) continue;
      row.variables.push(s);
      row.weights.push(Number(weight));
      row.reach += Number(weight) * width;
    }
    row.least = Number(least);
    return row;
  }

  /** The row that is at most 0 where this one is at least `from`. */
  opposite({ variables, weights, least, reach }: Row, from: number): Row {
    return { variables: variables.map((s) => s ^ 1), weights, least: from - least - reach, reach };
  }

  /** Where `when` holds, the row is at most 0. */
  requireAtMost(row: Row, when: Lit = TRUE): void {
    const { variables, weights, least, reach } = row;
    if (when === FALSE) return;
    const plain = this.#plainAtMost(row);
    if (plain !== undefined) return this.cnf.add(-when, plain);
    const { integers } = this;
    // Where only the largest value of every term breaks it, it is a clause.
    if (weights.every((weight) => least + reach - weight <= 0))
      return this.cnf.addClause([-when, ...variables.map((s) => integers.le(s, integers.ub(s) - 1))]);
    const unit = weights.reduce(gcd);
    const units = unit === 1 ? weights : weights.map((weight) => weight / unit);
    new Linear(this.context, variables, units, Math.floor(-least / unit), codeFor(when));
  }

  /** Where `when` holds, the row is 0; or with `truth` false, it is not. */
  requireZero(row: Row, when: Lit = TRUE, truth: boolean = true): void {
    const { cnf, integers } = this;
    const plain = this.#plainZero(row);
    if (plain !== undefined) return cnf.add(-when, truth ? plain : -plain);
    const isNarrow = (s: Int): boolean => integers.isEager(s) && integers.sizeOf(s) <= P.pairedValues;
    if (row.variables.length === 2 && row.variables.every(isNarrow)) {
      this.#pairValues(row, 0, when, truth);
      if (!truth) return;
      this.#pairValues(row, 1, when, truth);
      if (row.reach <= 2) return;
    }
    if (!truth) return cnf.add(-when, this.atMost({ ...row, least: row.least + 1 }), this.atMost(row, false));
    this.requireAtMost(row, when);
    this.requireAtMost(this.opposite(row, 0), when);
  }

  /** A literal that implies that the row is at most 0; or with `truth` false, that it is more. */
  atMost(row: Row, truth: boolean = true): Lit {
    const plain = this.#plainAtMost(row);
    if (plain !== undefined) return truth ? plain : -plain;
    if (row.variables[0] & 1) return this.atMost(this.opposite(row, 1), !truth);
    return this.#gate('≤', row, (holds, when) =>
      this.requireAtMost(holds ? row : this.opposite(row, 1), when),
    ).implying(truth);
  }

  /** A literal that implies that the row is 0; or with `truth` false, that it is not. */
  zero(row: Row, truth: boolean = true): Lit {
    const plain = this.#plainZero(row);
    if (plain !== undefined) return truth ? plain : -plain;
    if (row.variables[0] & 1) return this.zero(this.opposite(row, 0), truth);
    return this.#gate('=', row, (holds, when) => this.requireZero(row, when, holds)).implying(truth);
  }

  /** x − y + gap */
  difference(x: Int, y: Int, gap: number = 0): Row {
    return this.row(
      [
        [x, 1],
        [y, -1],
      ],
      gap,
    );
  }

  /** An integer that equals the row. */
  integer(row: Row): Int {
    const { integers } = this;
    const { variables, weights, least, reach } = row;
    if (variables.length === 0) return integers.constant(least);
    const [s] = variables;
    if (variables.length === 1 && weights[0] * Math.max(-integers.lb(s), integers.ub(s)) <= 2 ** 51)
      return integers.view(s, weights[0], least - weights[0] * integers.lb(s));
    const unit = weights.reduce(gcd);
    const steps = this.variable(intervalOf(0, reach / unit));
    this.requireZero({
      variables: [...variables, steps ^ 1],
      weights: [...weights, unit],
      least: -reach,
      reach: 2 * reach,
    });
    return integers.view(steps, unit, least);
  }

  #plainAtMost({ variables: [s, other], weights: [weight], least, reach }: Row): Lit | undefined {
    if (least > 0 || least + reach <= 0) return least > 0 ? FALSE : TRUE;
    return other === undefined ? this.integers.le(s, this.integers.lb(s) + Math.floor(-least / weight)) : undefined;
  }

  #plainZero({ variables, weights, least, reach }: Row): Lit | undefined {
    if (least > 0 || least + reach < 0 || reach === 0) return least === 0 ? TRUE : FALSE;
    if (least % weights.reduce(gcd) !== 0) return FALSE;
    const [s] = variables;
    return variables.length === 1 ? this.integers.eq(s, this.integers.lb(s) - least / weights[0]) : undefined;
  }

  /** For a row of two variables: each value of the one on this `side` asks for, or forbids, a value of the other. */
  #pairValues({ variables, weights, least }: Row, side: number, when: Lit, truth: boolean): void {
    const { integers } = this;
    const [x, y] = [variables[side], variables[1 - side]];
    for (const value of integers.valuesOf(x)) {
      const partner = integers.lb(y) - (least + weights[side] * (value - integers.lb(x))) / weights[1 - side];
      const matches = integers.eq(y, partner);
      if (truth || matches !== FALSE) this.cnf.add(-when, -integers.eq(x, value), truth ? matches : -matches);
    }
  }

  #gate(relation: string, { variables, weights, least }: Row, enforce: (truth: boolean, when: Lit) => void): Gate {
    const key = `${variables} ${weights} ${relation} ${least}`;
    if (this.#gates.has(key)) return this.#gates.get(key)!;
    const limit = variables.reduce((total, s, i) => total + weights[i] * this.integers.lb(s), -least);
    const literal = this.cnf.newBlock(1, 'other', (_, holds) => {
      const terms = variables.map(
        (s, i) => `${s & 1 ? '−' : '+'} ${weights[i] === 1 ? '' : `${weights[i]}·`}${this.integers.nameOf(s)}`,
      );
      return `${terms.join(' ').replace(/^\+ /, '')} ${holds ? relation : relation === '=' ? '≠' : '>'} ${limit}`;
    });
    this.#gates.set(key, new Gate(literal, enforce));
    return this.#gates.get(key)!;
  }
}
