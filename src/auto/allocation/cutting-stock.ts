/**
 * Gilmore and Gomory's (1961) integer program, for an allocation that is only sizes, capacities and fees. Alike items
 * make one row, and each way to fill a kind of option is a column that counts such options. It has none of the
 * symmetry of a column for each offer, and its relaxation is nearly exact.
 */
import { parameters } from '../../base/parameters.js';
import { commonUnit, fixed, type Linear, Program, sum, times, valueIn } from '../../compile/lp/program.js';
import { listOf } from '../../graph/lists.js';
import type { Allocation } from './allocation.js';

const P = parameters.highs;

export interface CuttingStock {
  program: Program;
  /** Each item's offer, or undefined if the columns are no solution. */
  takenIn(columns: Float64Array): Int32Array | undefined;
}

function alike(count: number, keyOf: (member: number) => string): number[][] {
  const kinds = new Map<string, number[]>();
  for (let member = 0; member < count; member++) {
    const key = keyOf(member);
    if (!kinds.get(key)?.push(member)) kinds.set(key, [member]);
  }
  return [...kinds.values()];
}

/** How many of each kind go into each filling that has room for no more. Undefined if there are too many. */
function fillings(rooms: number[], sizes: readonly number[][], most: readonly number[]): number[][] | undefined {
  const found: number[][] = [];
  const counts = most.map(() => 0);
  const fits = (kind: number): boolean => counts[kind] < most[kind] && sizes[kind].every((size, r) => size <= rooms[r]);
  const add = (kind: number, sign: number): void => {
    counts[kind] += sign;
    sizes[kind].forEach((size, r) => (rooms[r] -= sign * size));
  };
  let steps = 0;
  const extend = (first: number, depth: number): boolean => {
    steps += most.length;
    if (!most.some((_, kind) => fits(kind))) found.push([...counts]);
    if (found.length > P.mostFillings || steps > P.fillingSteps || depth > P.fillingItems) return false;
    for (let kind = first; kind < most.length; kind++) {
      if (!fits(kind)) continue;
      add(kind, 1);
      if (!extend(kind, depth + 1)) return false;
      add(kind, -1);
    }
    return true;
  };
  return extend(0, 0) ? found : undefined;
}

/** Undefined for any other allocation, or if the program would be large. */
export function cuttingStock(allocation: Allocation): CuttingStock | undefined {
  const { items, options, offers, offersOf, optionOf, prices, fees, resources, quota, apart } = allocation;
  if (resources.length === 0 || quota || apart.items.length > 0 || prices.some((price) => price > 0)) return undefined;
  const firstOffer = (item: number): number => offersOf.items[offersOf.starts[item]];
  const varies = (amounts: Float64Array): boolean =>
    offers.items.some((item, offer) => amounts[offer] !== amounts[firstOffer(item)]);
  if (resources.some(({ sizes }) => varies(sizes))) return undefined;

  const sizesOf = (item: number): number[] => resources.map(({ sizes }) => sizes[firstOffer(item)]);
  const roomsOf = (option: number): number[] => resources.map(({ capacities }) => capacities[option]);
  const optionsOf = (item: number): Int32Array => Int32Array.from(listOf(offersOf, item), (offer) => optionOf[offer]);
  const orders = alike(items, (item) => `${sizesOf(item)} ${optionsOf(item)}`);
  const stocks = alike(options, (option) => `${fees[option]} ${roomsOf(option)} ${listOf(offers, option)}`);

  const program = new Program(Infinity);
  const sizes = orders.map(([item]) => sizesOf(item));
  const patterns: { stock: number[]; counts: number[]; uses: Linear }[] = [];
  for (const stock of stocks) {
    const offered = new Set(listOf(offers, stock[0]));
    const most = orders.map((order) => (offered.has(order[0]) ? order.length : 0));
    const ways = fillings(roomsOf(stock[0]), sizes, most);
    if (!ways || patterns.length + ways.length > P.mostFillings) return undefined;
    const own = ways.map((counts) => ({ stock, counts, uses: program.column('uses', 0, stock.length) }));
    program.require(sum(own.map(({ uses }) => uses)), '<=', fixed(stock.length));
    patterns.push(...own);
  }
  orders.forEach((order, kind) =>
    program.require(sum(patterns.map(({ counts, uses }) => times(counts[kind], uses))), '>=', fixed(order.length)),
  );
  const unit = commonUnit([...fees]);
  const steps = sum(patterns.map(({ stock, uses }) => times(fees[stock[0]] / unit, uses)));
  program.objective = { ...program.objective, steps, unit, reach: program.rangeOf(steps)[1] };

  function takenIn(columns: Float64Array): Int32Array | undefined {
    const taken = new Int32Array(items).fill(-1);
    const open = orders.map((order) => [...order]);
    const unused = new Map(stocks.map((stock) => [stock, [...stock]]));
    for (const { stock, counts, uses } of patterns) {
      for (const option of unused.get(stock)!.splice(0, Math.round(valueIn(uses, columns)))) {
        for (const item of counts.flatMap((count, kind) => open[kind].splice(0, count)))
          taken[item] = listOf(offersOf, item).find((offer) => optionOf[offer] === option)!;
      }
    }
    return taken.includes(-1) ? undefined : taken;
  }
  return { program, takenIn };
}
