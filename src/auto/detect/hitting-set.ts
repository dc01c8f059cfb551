/**
 * Where the cost depends only on which values are used, a variable that nothing else constrains is just a set to hit.
 * Those sets are reduced and split into components. What is connected to a side constraint stays with it, as one part.
 */
import { sortedSet } from '../../../encodings/sorted.js';
import { grouped } from '../../base/errors.js';
import type { CompileSettings } from '../../compile/settings.js';
import { type Lists, transposed } from '../../graph/lists.js';
import { needyVariables, restingValues } from '../../model/cover.js';
import { domainFrom, intervalOf, membersOf } from '../../model/domain.js';
import { scopeOf } from '../../model/kinds.js';
import type { Problem } from '../../model/problem.js';
import { costOfCover, disjointBound, greedyCover, type Hypergraph } from '../hitting-set/hypergraph.js';
import { kernelOf } from '../hitting-set/kernel.js';
import type { Kernel } from '../hitting-set/reduce.js';
import { restore } from '../hitting-set/resolve.js';
import { Board, type Opening } from '../schedule/board.js';
import { generalPart } from './general.js';
import type { Cheapest } from './goal.js';
import type { PartData, Plan } from './plan.js';

function openingOf(graph: Hypergraph): Opening {
  const values = greedyCover(graph);
  return { size: graph.values, lower: disjointBound(graph), best: { cost: costOfCover(graph, values), values } };
}

/** The variables' domains as lists, over the values numbered as they first appear. */
function setsOf({ domains }: Problem, vars: readonly number[]): { sets: Lists; numbers: Map<number, number> } {
  const starts = new Int32Array(vars.length + 1);
  for (let set = 0; set < vars.length; set++) starts[set + 1] = starts[set] + domains[vars[set]].size;
  const items = new Int32Array(starts[vars.length]);
  const numbers = new Map<number, number>();
  vars.forEach((x, set) => {
    membersOf(domains[x]).forEach((value, j) => {
      let number = numbers.get(value);
      if (number === undefined) {
        number = numbers.size;
        numbers.set(value, number);
      }
      items[starts[set] + j] = number;
    });
  });
  return { sets: { starts, items }, numbers };
}

/** The constrained variables, and one more for each attached set. Forced values are paid for, and so excepted. */
function remainder(
  problem: Problem,
  cheapest: Cheapest,
  constrained: ReadonlySet<number>,
  kernel: Kernel,
  axis: readonly number[],
): { problem: Problem; cheapest: Cheapest } {
  const { names, domains } = problem;
  const added = kernel.attached.map((set) => sortedSet(set.map((number) => axis[number])));
  const vars = [...cheapest.vars.filter((x) => constrained.has(x)), ...added.map((_, i) => names.length + i)];
  const rest: Problem = {
    ...problem,
    names: [...names, ...added.map(() => 'a set')],
    domains: [
      ...domains.map((domain, x) => (constrained.has(x) ? domain : intervalOf(domain.min, domain.min))),
      ...added.map(domainFrom),
    ],
  };
  const offered = new Set(vars.flatMap((x) => membersOf(rest.domains[x])));
  const except = [...cheapest.except, ...kernel.forced.map((number) => axis[number])].filter((value) =>
    offered.has(value),
  );
  return { problem: rest, cheapest: { ...cheapest, vars, except } };
}

export function coverPlan(problem: Problem, cheapest: Cheapest, settings: CompileSettings): Plan {
  const { others, weights, most } = cheapest;
  const constrained = new Set<number>();
  for (const constraint of others) for (const x of scopeOf(constraint)) constrained.add(x);
  const needy = needyVariables(problem, cheapest).filter((x) => !constrained.has(x));
  const { sets, numbers } = setsOf(problem, needy);
  const axis = [...numbers.keys()];
  const costs = Float64Array.from(axis, (value) => weights?.get(value) ?? 1);
  const wanted = new Uint8Array(axis.length);
  for (const x of cheapest.vars) {
    if (constrained.has(x))
      for (const value of membersOf(problem.domains[x])) if (numbers.has(value)) wanted[numbers.get(value)!] = 1;
  }
  // Transposing twice sorts each set.
  const kernel = kernelOf(transposed(transposed(sets, axis.length), needy.length), costs, wanted);
  const { components, forced, originals, eliminations } = kernel;
  const paid = [...forced, ...eliminations.flatMap(({ clique }) => clique.slice(1))];
  const settledCost = paid.reduce((total, value) => total + costs[value], 0);
  const parts: PartData[] = [...components];
  const openings = components.map(openingOf);
  const largest = components.reduce((size, graph) => Math.max(size, graph.values), 0);
  const notes =
    needy.length === 0 && others.length > 0
      ? []
      : [
          `a hitting set of ${grouped(needy.length)} sets over ${grouped(axis.length)} values, since ${others.length > 0 ? 'those' : 'the'} variables occur nowhere else`,
          `forced ${grouped(forced.length)} values; removed ${grouped(kernel.droppedValues)} dominated values and ${grouped(kernel.droppedSets)} sets that contain another`,
          ...(eliminations.length > 0 ? [`eliminated ${grouped(eliminations.length)} cliques of pairs`] : []),
          `left: ${grouped(originals.length)} values in ${grouped(components.length)} components, the largest with ${grouped(largest)}`,
        ];

  const rest = others.length > 0 ? remainder(problem, cheapest, constrained, kernel, axis) : undefined;
  if (rest) {
    if (needy.length > 0) notes.push(`${grouped(kernel.attached.length)} sets stay with the side constraints`);
    const room = most - settledCost - openings.reduce((total, { lower }) => total + lower, 0);
    const { data, opening } = generalPart(rest.problem, rest.cheapest, room, settings, notes);
    parts.push(data);
    openings.push(opening);
  }

  const assemble = (solutions: Float64Array): Float64Array => {
    const chosen = new Uint8Array(axis.length);
    for (const value of forced) chosen[value] = 1;
    for (let i = 0; i < originals.length; i++) chosen[originals[i]] = solutions[i];
    restore(eliminations, chosen);
    const assignment = restingValues(problem, cheapest);
    const sideValues = solutions.subarray(originals.length);
    for (const x of constrained) assignment[x] = sideValues[x];
    for (const x of rest?.cheapest.vars ?? []) if (numbers.has(sideValues[x])) chosen[numbers.get(sideValues[x])!] = 1;
    needy.forEach((x, set) => {
      assignment[x] = membersOf(problem.domains[x]).find((_, j) => chosen[sets.items[sets.starts[set] + j]] === 1)!;
    });
    return assignment;
  };
  const size = rest ? undefined : { variables: axis.length, clauses: needy.length };
  return { parts, board: Board.create(openings), settledCost, assemble, notes, most, size };
}
