/**
 * HiGHS as a method: branch and cut on the part's integer program. It is given the board's solutions, and its own reach
 * the board only through the checker. Constraints with no linear form are left out, which keeps its bounds valid.
 * src/solvers/highs.ts says which of its bounds count. On any trouble the method just ends.
 */
import type { Highs } from 'highs';
import { parameters } from '../../base/parameters.js';
import { isDecomposable } from '../../compile/decompose.js';
import { compileLp } from '../../compile/lp/compile.js';
import type { Program } from '../../compile/lp/program.js';
import { violation } from '../../model/checker.js';
import { isInterval, membersOf } from '../../model/domain.js';
import { conditionOf, termsOf } from '../../model/kinds.js';
import { isNValue, type Problem } from '../../model/problem.js';
import { isCall, isConstant, type Term } from '../../model/term.js';
import { IDLE } from '../../optimise/task.js';
import { isTested, loadHighs, runMip } from '../../solvers/highs.js';
import { costOf } from '../allocation/allocation.js';
import { cuttingStock } from '../allocation/cutting-stock.js';
import { partFor } from '../allocation/market.js';
import { capped, type Part } from '../schedule/board.js';
import type { Start, Tools } from '../schedule/portfolio.js';
import { costOfSolution, type General } from './general.js';

const P = parameters.highs;

/**
 * In work: compiling and presolving are by the entry. A simplex iteration, with the cuts and heuristics around it,
 * costs more in a larger program.
 */
const WORK = { compile: 5, presolve: 40, call: 1000, iteration: 30, iterationByEntry: 0.005 } as const;

/** HiGHS cannot be entered from its own callback, which is where the other parts get their turns. */
let running = false;

/** An estimate from the domains alone. */
export function isLinear({ problem: { domains, constraints, objective }, counted }: General): boolean {
  const spelledOut = new Set<number>();
  let entries = 0;
  const add = (term: Term, listed: boolean, each: number = Infinity): void => {
    if (isCall(term)) {
      const isOneValue = term.op === 'eq' && term.args.some(isConstant);
      for (const arg of term.args)
        add(arg, listed || term.op === 'nvalues' || term.op === 'lookup', isOneValue ? 1 : Infinity);
    } else if (typeof term === 'number') {
      const domain = domains[term];
      const isOneColumn = !listed && domain.size > 100 && isInterval(domain);
      entries += isOneColumn ? 1 : Math.min(domain.size, each);
      if (!isOneColumn) spelledOut.add(term);
    }
  };
  for (const constraint of constraints) {
    if (constraint.type === 'clauses') return false;
    const condition = conditionOf(constraint);
    const terms = condition === undefined ? termsOf(constraint) : [condition];
    const inConditions = isDecomposable(constraint);
    for (const term of terms) add(term, !inConditions && !(isNValue(constraint) && term === constraint.count));
    // Tasks are compared in pairs.
    if (inConditions) entries += terms.length ** 2;
    if (entries > P.mostEntries) return false;
  }
  if (objective) add(objective.term, false);
  for (const x of counted?.vars ?? []) entries += domains[x].size;
  const columns = [...spelledOut].reduce((total, x) => total + domains[x].size, 0);
  return entries <= P.mostEntries && columns <= P.mostColumns;
}

export async function loadLinear(): Promise<Start<General>> {
  const highs = await loadHighs().catch(() => undefined);
  return function* (data, part, tools) {
    while (running) yield IDLE;
    running = true;
    try {
      const within = capped(part, data.most);
      if (highs) branchAndCut(highs, byPatterns(data, within) ?? byValues(data, within), tools);
    } catch (error) {
      // What the other methods throw during a pause is not HiGHS's trouble.
      if (error instanceof Interruption) throw error.cause;
    } finally {
      running = false;
    }
  };
}

class Interruption extends Error {}

export function withObjective({ problem, counted }: General): Problem {
  if (!counted) return problem;
  const { vars, except, weights } = counted;
  const values = vars.flatMap((x) => membersOf(problem.domains[x]));
  const table = weights && new Map([...values.map((value) => [value, 1] as const), ...weights]);
  return { ...problem, objective: { sense: 'minimize', term: { op: 'nvalues', args: vars, except, table } } };
}

/** A program, and `part` in that program's costs and solutions. */
interface Formulation {
  program: Program;
  part: Part;
  most: number;
  solutionIn(columns: Float64Array): { cost: number; values: ArrayLike<number> } | undefined;
  columnsFor?(values: Float64Array): Float64Array;
}

function byPatterns({ market }: General, part: Part): Formulation | undefined {
  const stock = market?.rules.length === 0 && cuttingStock(market.allocation);
  if (!stock) return undefined;
  return {
    program: stock.program,
    part: partFor(market, part),
    most: Infinity,
    solutionIn(columns) {
      const values = stock.takenIn(columns);
      return values && { cost: costOf(market.allocation, values), values };
    },
  };
}

function byValues(data: General, part: Part): Formulation {
  const settings = { ...data.settings, encoding: 'auto', maxClauses: P.mostRows } as const;
  const { program, ints } = compileLp(withObjective(data), settings, 'relax');
  return {
    program,
    part,
    most: data.most,
    solutionIn(columns) {
      const values = Float64Array.from(ints, (x) => x.valueIn(columns));
      return violation(data.problem, values) ? undefined : { cost: costOfSolution(data, values), values };
    },
    columnsFor: (values) => program.columnsFor(values),
  };
}

function branchAndCut(highs: Highs, { program, part, most, solutionIn, columnsFor }: Formulation, tools: Tools): void {
  const entries = program.indexes.length;
  let failure: Interruption | undefined;
  const pause = (work: number): boolean => {
    try {
      return failure !== undefined || tools.pause(work) || part.settled();
    } catch (cause) {
      failure = new Interruption(undefined, { cause });
      return true;
    }
  };
  /** The cost of the best solution that HiGHS knows. */
  let known = most + 1;
  let charged = 0;
  let owed = WORK.presolve * entries;
  /** On large numbers the search starts only after the relaxation has given its bound. */
  let isSearching = isTested(program);
  if (entries <= P.mostEntries && !pause(WORK.compile * entries)) {
    runMip(highs, program, {
      seed: tools.random.below(2 ** 30),
      most,
      solution(columns) {
        const found = solutionIn(columns);
        if (!found) return;
        known = Math.min(known, found.cost);
        if (found.cost <= most) part.offer(found.cost, found.values);
      },
      bound(cost) {
        isSearching = true;
        // With a solution within `most` on the board, "infeasible" can only be a fault.
        if (cost < Infinity || part.upper() >= most + 1) part.raise(cost);
      },
      progress(_, iterations) {
        const fresh = Math.max(iterations - charged, 0);
        charged += fresh;
        const work = (isSearching ? owed : 0) + WORK.call + fresh * (WORK.iteration + WORK.iterationByEntry * entries);
        if (isSearching) owed = 0;
        return pause(work);
      },
      hint() {
        if (part.upper() >= known) return undefined;
        known = part.upper();
        return columnsFor?.(part.incumbent());
      },
    });
  }
  if (failure) throw failure;
}
