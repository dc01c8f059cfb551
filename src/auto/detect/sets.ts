/** The sets of values that every solution of a model with side constraints must hit. */
import { rank } from '../../../encodings/sorted.js';
import { parameters } from '../../base/parameters.js';
import { listsOf } from '../../graph/lists.js';
import { membersOf, membersOfAny } from '../../model/domain.js';
import type { Problem } from '../../model/problem.js';
import type { Counted } from '../general/general.js';
import { type Hypergraph, hypergraphOf } from '../hitting-set/hypergraph.js';
import { justDifferent } from './differences.js';

/** Undefined if there is no set, or one that cannot be met: the solver finds that out. */
export function setsOf({ domains, constraints }: Problem, { vars, except, weights }: Counted): Hypergraph | undefined {
  const excepted = new Set(except);
  const axis = membersOfAny(vars.map((x) => domains[x])).filter((value) => !excepted.has(value));
  const counted = new Set(vars);
  const found = new Map<string, { members: number[]; demand: number }>();
  const add = (group: readonly number[]): number => {
    const values = group.length === 1 ? membersOf(domains[group[0]]) : membersOfAny(group.map((x) => domains[x]));
    const members = values.filter((value) => !excepted.has(value)).map((value) => rank(axis, value));
    const demand = group.length - (values.length - members.length);
    const key = members.join();
    if (demand > (found.get(key)?.demand ?? 0)) found.set(key, { members, demand });
    return values.length * group.length;
  };
  let allowance = parameters.detect.setGrowth * vars.reduce((total, x) => total + add([x]), 0);
  for (const constraint of constraints) {
    const group = justDifferent(constraint)?.filter((x) => counted.has(x)) ?? [];
    if (group.length > 1 && allowance > 0) allowance -= add(group);
  }
  const sets = [...found.values()];
  if (sets.length === 0 || sets.some(({ members, demand }) => members.length < demand)) return undefined;
  return hypergraphOf(
    listsOf(sets.map(({ members }) => members)),
    Float64Array.from(axis, (value) => weights?.get(value) ?? 1),
    Int32Array.from(sets, ({ demand }) => demand),
  );
}
