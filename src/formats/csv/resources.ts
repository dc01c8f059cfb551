/** `--size` and `--capacity`, given once for each resource, as pairs. */
import { NValueError } from '../../base/errors.js';
import type { Layout } from '../layout.js';
import { scaleOf } from './numbers.js';

export interface Resource {
  /** Without a column of sizes, each item counts as 1. */
  size?: string;
  /** A header, or one number for all. */
  capacity: string | number;
}

/** A layout with its resources paired. */
export type Plan = Omit<Layout, 'size' | 'capacity'> & { resources: Resource[] };

export function resourcesOf({ size = [], capacity = [] }: Layout): Resource[] {
  const [sizes, capacities] = [[size].flat(), [capacity].flat()];
  if (sizes.length <= 1) return capacities.slice(-1).map((last) => ({ size: sizes[0], capacity: capacityOf(last) }));
  if (sizes.length === capacities.length)
    return sizes.map((size, i) => ({ size, capacity: capacityOf(capacities[i]) }));
  const found = `found ${sizes.length} sizes and ${capacities.length} ${capacities.length === 1 ? 'capacity' : 'capacities'}`;
  throw new NValueError('usage', `each --size needs a --capacity of its own, in the same order; ${found}`);
}

function capacityOf(given: string | number): string | number {
  if (typeof given === 'string' && !/^-?\d*\.?\d+$/.test(given)) return given;
  if (Number(given) >= 0 && scaleOf(Number(given)) < Infinity) return Number(given);
  throw new NValueError('usage', `--capacity must not be negative or have more than 6 decimals; found ${given}`);
}
