/**
 * Large values in small numbers. A quantity that does not fit a linear program as it stands is counted in steps from
 * a value of its own: timestamps a minute apart become 0, 1, 2…
 */
import {
  commonUnit,
  fixed,
  LARGEST_COEFFICIENT,
  type Linear,
  type Program,
  type Relation,
  sum,
  times,
} from './program.js';

/** A quantity that equals `origin + unit · steps`, where `steps` is an integer from `least` to `most`. */
export interface Scaled {
  origin: number;
  /** Positive. */
  unit: number;
  steps: Linear;
  least: number;
  most: number;
}

export const inUnits = ({ origin, unit, steps }: Scaled): Linear => sum([fixed(origin), times(unit, steps)]);

/** The quantity that is `amounts[j]` where `is[j]` is 1, as exactly one of them is. */
export function tabulated(is: readonly Linear[], amounts: readonly number[]): Scaled {
  const low = amounts.reduce((a, b) => Math.min(a, b));
  const high = amounts.reduce((a, b) => Math.max(a, b));
  const origin = Math.max(-low, high) <= LARGEST_COEFFICIENT ? 0 : low;
  const unit = commonUnit(amounts.map((amount) => amount - origin));
  const steps = sum(
    is.flatMap((holds, j) => (amounts[j] === origin ? [] : [times((amounts[j] - origin) / unit, holds)])),
  );
  return { origin, unit, steps, least: (low - origin) / unit, most: (high - origin) / unit };
}

/** Where the 0/1 `guard` is 1, the quantity stands in this relation to `limit`. */
export function requireScaled(
  program: Program,
  quantity: Scaled,
  relation: Relation,
  limit: number,
  guard: Linear,
): void {
  const { origin, unit, steps, least, most } = quantity;
  const distance = limit - origin;
  if (relation === '=' && distance % unit !== 0) return program.require(guard, '<=', fixed(0));
  const whole = relation === '<=' ? Math.floor(distance / unit) : Math.ceil(distance / unit);
  // Every limit that is out of reach on one side means the same, so the nearest stands for them.
  const near = Math.min(Math.max(whole, least - 1), most + 1);
  if (isAlways(guard)) return program.require(steps, relation, fixed(near));
  if (relation !== '>=') program.require(steps, '<=', sum([fixed(most), times(near - most, guard)]));
  if (relation !== '<=') program.require(steps, '>=', sum([fixed(least), times(near - least, guard)]));
}

export const isAlways = ({ constant, terms }: Linear): boolean => constant === 1 && terms.length === 0;
