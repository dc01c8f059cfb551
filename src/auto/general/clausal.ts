/** The methods that work on a model's whole formula. */
import type { Lit } from '../../../encodings/cnf.js';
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

/** Conflicts a call. The whole search resumes next turn; a neighbourhood that is not easy is not worth finishing. */
const CONFLICTS = { whole: 2000, neighbourhood: 500 } as const;
/** Neighbourhoods tried after each call that stalls. Most end early, so the two searches get like shares of the time. */
const NEIGHBOURHOODS = 10;
/** The largest share of the unused values that a neighbourhood lets in. */
const LET_IN = { first: 0.4, least: 0.1, most: 0.8 } as const;
/** No one size suits all places, so each neighbourhood draws its part of that. */
const DRAWS = [0, 0.25, 0.5, 1];
/** Every call assumes every penalty, so with more than this many each core takes too long. */
const MOST_PENALTIES = 200_000;

/** SAT–UNSAT search. Where that stalls, it searches neighbourhoods of the incumbent. */
export function* satUnsatSearch(data: General, part: Part, tools: Tools): Task {
  const formula = new Formula(data, part, tools);
  let current: Float64Array | undefined;
  const neighbourhoods = new Neighbourhoods(LET_IN, function* (size) {
    if (!current || costOfSolution(data, current) > part.upper()) current = part.incumbent();
    const assumed = neighbourhood(formula, data, current, size, tools.random);
    const outcome = yield* formula.solver.solve(assumed, CONFLICTS.neighbourhood);
    if (outcome === 'sat') current = formula.offerModel();
    return outcome !== 'unknown';
  });
  yield* searchBounds(formula.bounds, satUnsat(), function* (target) {
    const outcome = yield* formula.solve([formula.atMost(target)], CONFLICTS.whole);
    // Interchangeable values have no subsets worth choosing between.
    if (outcome === 'unknown' && data.counted && !data.precedence && part.upper() < Infinity)
      yield* neighbourhoods.search(NEIGHBOURHOODS);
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
  yield* searchBounds(formula.bounds, unsatSat(), (target) => formula.solve([formula.atMost(target)], CONFLICTS.whole));
}

/** Core-guided search over the used values and the prices. */
export function* formulaCores(data: General, part: Part, tools: Tools): Task {
  // Most calls are short, and simplifying between them costs more than it saves.
  const formula = new Formula(data, part, tools, { inprocessing: false });
  const penalties = formula.cost.penalties();
  if (penalties.length > MOST_PENALTIES) return;
  const cores = new Cores(formula.solver, formula.cost.min);
  for (const [literal, weight] of penalties) cores.add(literal, weight);
  if (data.sets) takeFreeCores(cores, data.sets, formula.used);
  yield* cores.search(formula.bounds, () => formula.offerModel());
}
