/** Reads a model as an allocation. */
import { gcd } from '../../base/arithmetic.js';
import { parameters } from '../../base/parameters.js';
import { listOf, type Lists, listsOf, transposed } from '../../graph/lists.js';
import { areListable, membersOf } from '../../model/domain.js';
import { scopeOf } from '../../model/kinds.js';
import type { Problem } from '../../model/problem.js';
import type { Allocation, Resource } from '../allocation/allocation.js';
import type { Market } from '../allocation/market.js';
import { differenceGraph, justDifferent } from './differences.js';
import { type Load, termsOf } from './loads.js';
import type { Separable } from './separable.js';

/** Each offer takes some 100 bytes, over all the methods and both threads. */
const MOST_OFFERS = 5_000_000;

/** Each resource takes a number for every offer. */
const MOST_RESOURCES = 8;

/** Undefined if the model is too large, or an allocation would say nothing about it that clauses do not. */
export function marketOf(problem: Problem, cost: Separable): Market | undefined {
  const { domains, constraints } = problem;
  if (!areListable(domains)) return undefined;
  const isLogic = cost.tables.size <= 1 && constraints.every(({ type }) => type !== 'binPacking');
  if (
    isLogic &&
    constraints.filter((constraint) => !justDifferent(constraint)).length >
      parameters.detect.manyRules * domains.length + 100
  )
    return undefined;
  const { family, loads, quota, differences, rules } = termsOf(problem, cost.weighted);
  if (loads.length + differences.length === 0 && !quota && !cost.weighted) return undefined;
  const involved = new Set([...(family ?? domains.keys()), ...cost.tables.keys()]);
  for (const rule of rules) for (const x of scopeOf(rule)) involved.add(x);
  const variables = [...involved].sort((a, b) => a - b);
  if (variables.length === 0 || variables.reduce((total, x) => total + domains[x].size, 0) > MOST_OFFERS)
    return undefined;
  const graph = differenceGraph(problem, differences, variables);
  if (!graph) return undefined;

  // A value is one option within the family, and another outside it.
  const values: number[] = [];
  const [inside, outside] = [new Map<number, number>(), new Map<number, number>()];
  const choices = listsOf(
    variables.map((x) => {
      const numbers = (family?.has(x) ?? true) ? inside : outside;
      return membersOf(domains[x]).map(
        (value) => numbers.get(value) ?? numbers.set(value, values.push(value) - 1).get(value)!,
      );
    }),
  );
  const offers = transposed(choices, values.length);
  const optionOf = new Int32Array(offers.items.length);
  values.forEach((_, option) => optionOf.fill(option, offers.starts[option], offers.starts[option + 1]));
  // Each option's offers ascend by item, so they come up in turn.
  const next = offers.starts.slice();
  const offersOf = { starts: choices.starts, items: choices.items.map((option) => next[option]++) };

  const prices = new Float64Array(optionOf.length);
  variables.forEach((x, item) => {
    for (const [place, price] of cost.tables.get(x) ?? [])
      prices[offersOf.items[offersOf.starts[item] + place]] = price;
  });
  const byOption = (weightOf?: (value: number) => number): Float64Array =>
    Float64Array.from(values, (value, option) => (weightOf && inside.get(value) === option ? weightOf(value) : 0));
  const fees = byOption(cost.weighted?.weightOf);
  const unit =
    fees.reduce(
      (a, b) => gcd(b, a),
      prices.reduce((a, b) => gcd(b, a), 0),
    ) || 1;
  const resources = resourcesOf(loads, offers, inside, variables);
  if (resources.length > MOST_RESOURCES) return undefined;
  const apart = listsOf(graph.map((neighbours) => Int32Array.from(neighbours).sort()));
  const allocation: Allocation = {
    items: variables.length,
    options: values.length,
    offers,
    offersOf,
    optionOf,
    prices: prices.map((price) => price / unit),
    fees: fees.map((fee) => fee / unit),
    resources,
    quota: quota && { weights: byOption(quota.weightOf), most: quota.most },
    apart,
    groups: cliquePartition(apart),
  };
  const resting = Float64Array.from(domains, (domain) => domain.min);
  return { allocation, variables, values, resting, rules, offset: cost.constant, unit };
}

/** The r-th load on each option goes to the r-th resource. */
function resourcesOf(
  loads: readonly Load[],
  offers: Lists,
  options: ReadonlyMap<number, number>,
  variables: readonly number[],
): Resource[] {
  const optionCount = offers.starts.length - 1;
  const resources: Resource[] = [];
  const depths = new Int32Array(optionCount);
  let known: Load | undefined;
  let sizeOf = new Map<number, number>();
  for (const load of loads) {
    const option = options.get(load.value);
    if (option === undefined) continue;
    if (load.vars !== known?.vars || load.sizes !== known.sizes) {
      known = load;
      sizeOf = new Map();
      load.vars.forEach((x, i) => sizeOf.set(x, (sizeOf.get(x) ?? 0) + load.sizes[i]));
    }
    const sizes = Float64Array.from(listOf(offers, option), (item) => sizeOf.get(variables[item]) ?? 0);
    const depth = Math.min(depths[option]++, MOST_RESOURCES);
    resources[depth] ??= {
      sizes: new Float64Array(offers.items.length),
      capacities: new Float64Array(optionCount).fill(Infinity),
    };
    resources[depth].sizes.set(sizes, offers.starts[option]);
    resources[depth].capacities[option] = load.capacity;
  }
  const scarcity = ({ sizes, capacities }: Resource): number => {
    let total = 0;
    capacities.forEach((capacity, option) => {
      for (let offer = offers.starts[option]; offer < offers.starts[option + 1]; offer++)
        total += sizes[offer] / (capacity + 1);
    });
    return total;
  };
  return resources
    .map((resource) => ({ resource, scarcity: scarcity(resource) }))
    .sort((a, b) => b.scarcity - a.scarcity)
    .map(({ resource }) => resource);
}

/** Each item joins the first group all of whose members it is apart from. A group has the number of its first member. */
function cliquePartition(apart: Lists): Int32Array {
  const items = apart.starts.length - 1;
  const groups = new Int32Array(items).fill(-1);
  const sizes = new Int32Array(items);
  const met = new Int32Array(items);
  for (let item = 0; item < items; item++) {
    const earlier = listOf(apart, item).filter((other) => other < item);
    for (const other of earlier) met[groups[other]]++;
    const mate = earlier.find((other) => met[groups[other]] === sizes[groups[other]]);
    for (const other of earlier) met[groups[other]] = 0;
    groups[item] = mate === undefined ? item : groups[mate];
    sizes[groups[item]]++;
  }
  return groups;
}
