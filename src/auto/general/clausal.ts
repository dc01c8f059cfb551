/** The methods that work on a model's whole formula. */
import type { Lit } from '../../../encodings/cnf.js';
import type { Random } from '../../base/random.js';
import { distinctValues } from '../../model/evaluate.js';
import { IDLE, type Task } from '../../optimise/task.js';
import { stride } from '../../optimise/bounds.js';
import { takeFreeCores } from '../hitting-set/cores.js';
import { capped, type Part } from '../schedule/board.js';
import { Cores } from '../../optimise/cores.js';
import type { Tools } from '../schedule/portfolio.js';
import { Formula } from './formula.js';
import { costOfSolution, type General } from './general.js';

/** Conflicts a call. The whole search resumes next turn; a neighbourhood that is not easy is not worth finishing. */
const CONFLICTS = { whole: 2000, neighbourhood: 500 } as const;
/** Neighbourhoods tried after each call that stalls. Most end early, so the two searches get like shares of the time. */
const NEIGHBOURHOODS = 10;
/** Shares of the unused values that a neighbourhood lets in. No one size suits all models, so each draws its own. */
const SHARES_LET_IN = [0, 0.1, 0.2, 0.4];
/** Every call assumes every penalty, so with more than this many each core takes too long. */
const MOST_PENALTIES = 200_000;

/** Asks for ever better solutions. Where that stalls, it looks near the best one. */
export function* improve(data: General, part: Part, tools: Tools): Task {
  const formula = new Formula(data, part, tools);
  let current: Float64Array | undefined;
  for (let streak = 0; ;) {
    const lower = part.lower();
    const upper = part.upper();
    const target = Math.min(upper - stride(lower, upper, streak), data.most);
    const found = formula.solve([formula.atMost(target)], CONFLICTS.whole);
    if (found === 'unsat') formula.refuted(target);
    streak = typeof found === 'string' ? 0 : streak + 1;
    yield formula.oracle.spent();

    // Interchangeable values have no subsets worth choosing between.
    const stuck = found === 'unknown' && data.counted !== undefined && !data.precedence && upper < Infinity;
    for (let i = 0; stuck && i < NEIGHBOURHOODS; i++) {
      const { vars, except } = data.counted!;
      if (!current || costOfSolution(data, current) > part.upper()) current = part.best();
      const near = formula.solve(
        neighbourhood(formula, distinctValues(vars, except, current), costOfSolution(data, current), tools.random),
        CONFLICTS.neighbourhood,
      );
      if (typeof near !== 'string') current = near;
      yield formula.oracle.spent();
    }
  }
}

/** Gives up one used value, lets a few unused ones in, and allows no more than now. Equal solutions move the search on. */
function neighbourhood(formula: Formula, inUse: ReadonlySet<number>, cost: number, random: Random): Lit[] {
  const dropped = [...inUse][random.below(inUse.size)];
  const share = SHARES_LET_IN[random.below(SHARES_LET_IN.length)];
  const banned = formula.used.filter((_, v) =>
    inUse.has(formula.axis[v]) ? formula.axis[v] === dropped : random.next() >= share,
  );
  return [...banned.map((literal) => -literal), formula.atMost(cost)];
}

/** Refutes ever higher costs, in growing steps while that is easy. */
export function* prove(data: General, part: Part, tools: Tools): Task {
  // A first solution sizes the counter.
  while (part.upper() === Infinity && data.most === Infinity) yield IDLE;
  const formula = new Formula(data, part, tools);
  for (let step = 1; ;) {
    const lower = part.lower();
    const halfGap = Math.floor((Math.min(part.upper(), data.most) - lower) / 2);
    const target = lower + Math.max(Math.min(step, halfGap), 1) - 1;
    const found = formula.solve([formula.atMost(target)], CONFLICTS.whole);
    if (found === 'unsat') formula.refuted(target);
    step = found === 'unsat' ? 2 * step : 1;
    yield formula.oracle.spent();
  }
}

/** Core-guided search over the used values and the prices. */
export function* formulaCores(data: General, part: Part, tools: Tools): Task {
  // Most calls are short, and simplifying between them costs more than it saves.
  const formula = new Formula(data, part, tools, { inprocessing: false });
  const penalties = formula.cost.penalties();
  if (penalties.length > MOST_PENALTIES) return;
  const cores = new Cores(formula.oracle, penalties, formula.cost.min);
  if (data.sets) takeFreeCores(cores, data.sets, formula.used);
  yield* cores.search(capped(part, data.most), () => formula.offerModel());
}
