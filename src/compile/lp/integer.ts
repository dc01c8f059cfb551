import { rank } from '../../../encodings/sorted.js';
import { type Domain, isInterval, membersOf } from '../../model/domain.js';
import { isLabel } from '../../model/labels.js';
import type { Values } from '../../model/problem.js';
import { commonUnit, fits, fixed, type Linear, minus, type Program, sum, times, valueIn } from './program.js';
import { type Scaled, tabulated } from './scale.js';

/**
 * A model variable, or a term, as columns: b for "X = v" (direct) or c for "X ≤ v" (order), and x for its value. Each kind
 * is made when it is first asked for, so an interval that only occurs in sums is one column.
 */
export class LpInteger {
  /** For a variable that has no columns: reads its value from others'. */
  standIn?: (columns: Values) => number;
  readonly #below: Linear[] = [];
  #is?: Linear[];
  #value?: Scaled;

  constructor(
    private readonly program: Program,
    readonly id: number | string,
    readonly domain: Domain,
    private readonly order: boolean,
    /** Its value in a solution of the model. */
    readonly meaning: (values: Values) => number,
  ) {}

  /** Only what needs a column or an entry for each value may ask. */
  get values(): readonly number[] {
    this.program.listing.permit(this.domain.size);
    return membersOf(this.domain);
  }

  get isInterval(): boolean {
    return isInterval(this.domain);
  }

  /** Whether it has a 0/1 column for each value, or needs them in any case. */
  get isSpelledOut(): boolean {
    return this.#is !== undefined || !this.isInterval;
  }

  get is(): readonly Linear[] {
    return this.#is ?? this.spellOut();
  }

  /** With order literals: `below[j]` is X < values[j], for j up to the number of values. */
  get below(): readonly Linear[] {
    if (!this.#is) this.spellOut();
    return this.#below;
  }

  spellOut(): readonly Linear[] {
    const { program, id, values, meaning } = this;
    const below = this.#below;
    const d = values.length;
    if (this.order || d === 1) {
      for (let j = 0; j <= d; j++) {
        below[j] =
          j === 0
            ? fixed(0)
            : j === d
              ? fixed(1)
              : program.column(`c${id}_${j}`, 0, 1, (all) => Number(meaning(all) < values[j]));
        if (j > 1 && j < d) program.require(below[j - 1], '<=', below[j]);
      }
      this.#is = values.map((_, j) => minus(below[j + 1], below[j]));
    } else {
      this.#is = values.map((value, j) =>
        program.column(`b${id}_${j + 1}`, 0, 1, (all) => Number(meaning(all) === value)),
      );
      program.require(sum(this.#is), '=', fixed(1));
    }
    if (this.#value) this.#link(this.#value);
    return this.#is;
  }

  eq(value: number): Linear {
    const j = rank(this.values, value);
    return this.values[j] === value ? this.is[j] : fixed(0);
  }

  /** With order literals: X lies in [low, high]. */
  within(low: number, high: number): Linear {
    return minus(this.below[rank(this.values, high + 1)], this.below[rank(this.values, low)]);
  }

  /** Whether its values can stand in a linear program as they are. */
  get fits(): boolean {
    return fits(this.domain.min) && fits(this.domain.max);
  }

  /** X as a column: x for X itself where that fits, and otherwise s for its steps from its least value. */
  get value(): Scaled {
    if (this.#value) return this.#value;
    const { program, id, domain } = this;
    const origin = this.fits ? 0 : domain.min;
    const unit = this.fits || this.isInterval ? 1 : commonUnit(this.values.map((value) => value - origin));
    const least = (domain.min - origin) / unit;
    const most = (domain.max - origin) / unit;
    if (!this.isInterval && !fits(most)) return (this.#value = tabulated(this.is, this.values));
    if (!this.isInterval && !this.#is) this.spellOut();
    const steps = program.column(
      `${this.fits ? 'x' : 's'}${id}`,
      least,
      most,
      (all) => (this.meaning(all) - origin) / unit,
    );
    if (!this.fits && !isLabel(origin + unit * most))
      program.legend.push(`variable ${id} = ${origin} + ${unit} s${id}`);
    this.#value = { origin, unit, steps, least, most };
    if (this.#is) this.#link(this.#value);
    return this.#value;
  }

  /** X, but no less than `low` and no more than `high`. */
  clamped(low: number, high: number): Linear {
    return sum(this.is.map((is, j) => times(Math.min(Math.max(this.values[j], low), high), is)));
  }

  valueIn(columns: Values): number {
    if (this.#is) return this.values[this.#is.findIndex((is) => valueIn(is, columns) > 0.5)];
    if (this.#value) return this.#value.origin + Math.round(valueIn(this.#value.steps, columns));
    return this.standIn?.(columns) ?? this.domain.min;
  }

  #link({ origin, unit, steps }: Scaled): void {
    this.program.require(steps, '=', sum(this.is.map((is, j) => times((this.values[j] - origin) / unit, is))));
  }
}
