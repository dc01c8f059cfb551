/** The methods that work on a model's whole formula. */
import type { Lit } from '../../../encodings/cnf.js';
import { parameters } from '../../base/parameters.js';
import type { Random } from '../../base/random.js';
import { distinctValues } from '../../model/evaluate.js';
import { IDLE, type Task } from '../../optimise/task.js';
import { satUnsat, searchBounds, unsatSat } from '../../optimise/bounds.js';
import { Neighbourhoods } from '../../optimise/neighbourhoods.js';
import { takeFreeCores } from '../hitting-set/cores.js';
import type { Part } from '../schedule/board.js';
import { Cores } from '../../optimise/cores.js';
import type { Tools } from '../schedule/portfolio.js';
import { Formula } from './formula.js';
import { costOfSolution, type General } from './general.js';

const P = parameters.formula;

/** No one size suits all places, so each neighbourhood draws its part of that. */
const DRAWS = [0, 0.25, 0.5, 1];

/** SAT–UNSAT search. Where that stalls, it searches neighbourhoods of the incumbent. */
export function* satUnsatSearch(data: General, part: Part, tools: Tools): Task {
  const formula = new Formula(data, part, tools);
  let current: Float64Array | undefined;
  const sizes = { first: P.firstLetIn, least: P.leastLetIn, most: P.mostLetIn };
  const neighbourhoods = new Neighbourhoods(sizes, function* (size) {
    if (!current || costOfSolution(data, current) > part.upper()) current = part.incumbent();
    const assumed = neighbourhood(formula, data, current, size, tools.random);
    const outcome = yield* formula.solver.solve(assumed, P.neighbourhoodConflicts);
    if (outcome === 'sat') current = formula.offerModel();
    return outcome !== 'unknown';
  });
  yield* searchBounds(formula.bounds, satUnsat(), function* (target) {
    const outcome = yield* formula.solve([formula.atMost(target)], P.conflicts);
    // Interchangeable values have no subsets worth choosing between.
    if (outcome === 'unknown' && data.counted && !data.precedence && part.upper() < Infinity)
      yield* neighbourhoods.search(P.neighbourhoods);
    return outcome;
  });
}

/** Gives up one used value, lets a few unused ones in, and allows no more than now. Equal solutions move the search on. */
function neighbourhood(formula: Formula, data: General, current: Float64Array, size: number, random: Random): Lit[] {
  const inUse = distinctValues(data.counted!.vars, data.counted!.except, current);
  const dropped = [...inUse][random.below(inUse.size)];
  const share = size * DRAWS[random.below(DRAWS.length)];
  const banned = formula.used.filter((_, v) =>
    inUse.has(formula.axis[v]) ? formula.axis[v] === dropped : random.next() >= share,
  );
  return [...banned.map((literal) => -literal), formula.atMost(costOfSolution(data, current))];
}

export function* unsatSatSearch(data: General, part: Part, tools: Tools): Task {
  // A first solution sizes the counter.
  while (part.upper() === Infinity && data.most === Infinity) yield IDLE;
  const formula = new Formula(data, part, tools);
  yield* searchBounds(formula.bounds, unsatSat(), (target) => formula.solve([formula.atMost(target)], P.conflicts));
}

/** Core-guided search over the used values and the prices. */
export function* formulaCores(data: General, part: Part, tools: Tools): Task {
  // Most calls are short, and simplifying between them costs more than it saves.
  const formula = new Formula(data, part, tools, { inprocessing: false });
  const penalties = formula.cost.penalties();
  if (penalties.length > P.mostPenalties) return;
  const cores = new Cores(formula.solver, formula.cost.min);
  for (const [literal, weight] of penalties) cores.add(literal, weight);
  if (data.sets) takeFreeCores(cores, data.sets, formula.used);
  yield* cores.search(formula.bounds, () => formula.offerModel());
}
