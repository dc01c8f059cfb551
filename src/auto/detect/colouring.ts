/** Where the variables share one domain, no value is excepted, and the constraints only say which of them differ. */
import { grouped } from '../../base/errors.js';
import { largeClique } from '../../graph/clique.js';
import { byDegree, induced } from '../../graph/graph.js';
import { type Fewest, restingValues } from '../../model/cover.js';
import { type Domain, firstMembers, keyOf } from '../../model/domain.js';
import type { Constraint, Problem } from '../../model/problem.js';
import { colourCount, type Colouring, freeColour, greedyColouring, withoutGaps } from '../colouring/graph.js';
import { mycielskiBound } from '../colouring/mycielski.js';
import { removable } from '../colouring/reduce.js';
import { Board } from '../schedule/board.js';
import { differenceGraph, justDifferent } from './differences.js';
import type { Plan } from './plan.js';

/** The domain that all the variables have, if they do. */
export function commonDomain({ domains }: Problem, vars: readonly number[]): Domain | undefined {
  const first: Domain | undefined = domains[vars[0]];
  const same = (domain: Domain): boolean =>
    domain === first || (domain.size === first!.size && keyOf(domain) === keyOf(first!));
  return first && vars.every((x) => same(domains[x])) ? first : undefined;
}

export function colouringPlan(problem: Problem, fewest: Fewest): Plan<Colouring> | undefined {
  const { vars, others, except } = fewest;
  const palette = commonDomain(problem, vars);
  const counted = new Set(vars);
  const isEdge = (constraint: Constraint): boolean => justDifferent(constraint)?.every((x) => counted.has(x)) ?? false;
  const whole =
    palette && except.length === 0 && others.every(isEdge) ? differenceGraph(problem, others, vars) : undefined;
  if (!whole || !palette) return undefined;

  const order = byDegree(whole);
  const sorted = induced(whole, order);
  const first = greedyColouring(sorted);
  const clique = largeClique(sorted, colourCount(first));
  const lower = mycielskiBound(sorted, clique.length, colourCount(first));
  const removed = lower < colourCount(first) ? removable(sorted, clique) : [];
  const placed = new Set([...clique, ...removed]);
  const kept = [...clique, ...[...sorted.keys()].filter((v) => !placed.has(v))];
  const graph = induced(sorted, kept);

  const restricted = withoutGaps(kept.map((v) => first[v]));
  const second = lower < colourCount(restricted) ? greedyColouring(graph) : restricted;
  const greedy = colourCount(second) < colourCount(restricted) ? second : restricted;
  const board = Board.create([{ size: graph.length, lower, best: { cost: colourCount(greedy), values: greedy } }]);
  const assemble = (solution: Float64Array): Float64Array => {
    const colours = new Int32Array(whole.length).fill(-1);
    kept.forEach((v, place) => (colours[v] = solution[place]));
    for (const v of removed.toReversed()) colours[v] = freeColour(sorted[v], colours);
    const values = restingValues(problem, fewest);
    const names = firstMembers(palette, whole.length);
    order.forEach((place, v) => (values[vars[place]] = names[colours[v]]));
    return values;
  };
  const notes = [
    `a colouring of ${grouped(whole.length)} vertices, since the values are interchangeable and the constraints only say "differ"`,
    `a clique of ${clique.length} is the first lower bound; removed ${grouped(removed.length)} vertices that are dominated or have fewer neighbours than that`,
  ];
  if (lower > clique.length) notes.push(`a Mycielski subgraph needs ${lower} colours`);
  return {
    parts: [{ kind: 'colouring', graph, clique: clique.length }],
    board,
    settledCost: 0,
    assemble,
    notes,
    most: Math.min(palette.size, fewest.most),
  };
}
