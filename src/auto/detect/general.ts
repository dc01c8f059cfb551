/** Any model with an objective, or with an AtMost to meet. */
import { grouped } from '../../base/errors.js';
import { parameters } from '../../base/parameters.js';
import type { CompileSettings } from '../../compile/settings.js';
import { largeClique } from '../../graph/clique.js';
import { violation } from '../../model/checker.js';
import { needyVariables } from '../../model/cover.js';
import { type Domain, inDomain, spansOf } from '../../model/domain.js';
import { scopeOf } from '../../model/kinds.js';
import { type Constraint, isNValue, nvaluesIn, type Problem } from '../../model/problem.js';
import { isCall, LOGICAL, type Term, variablesOf } from '../../model/term.js';
import type { Market } from '../allocation/market.js';
import { CLAUSES_PER_VALUE } from '../general/formula.js';
import { costOfSolution, type Counted, type General } from '../general/general.js';
import { costOfCover, greedyCover } from '../hitting-set/hypergraph.js';
import { Board, type Opening } from '../schedule/board.js';
import { marketOf } from './allocation.js';
import { commonDomain } from './colouring.js';
import { impliedBounds, leastValues, mostValues, solutionByMatching } from './counting.js';
import { differenceGraph } from './differences.js';
import { type Cheapest, separableCost } from './goal.js';
import { Matchings } from './matching.js';
import type { Plan } from './plan.js';
import { setsOf } from './sets.js';
import { tiesOf } from './ties.js';

export const isWide = (domain: Domain): boolean =>
  domain.size > parameters.engine.wideValues && spansOf(domain).length < domain.size / 4;

const hasPacking = ({ constraints }: Problem): boolean => constraints.some(({ type }) => type === 'binPacking');

interface Prepared {
  data: General;
  opening: Opening;
}

/** Whether renaming the values of `counted` leaves the constraint as it is: it may only ask which of them are equal. */
function isSymmetric(constraint: Constraint, counted: ReadonlySet<number>): boolean {
  const allCounted = (terms: readonly Term[]): boolean =>
    terms.every((term) => typeof term === 'number' && counted.has(term));
  const apart = (scope: Set<number>): boolean => ![...scope].some((x) => counted.has(x));
  const symmetric = (term: Term): boolean =>
    apart(variablesOf(term)) ||
    (isCall(term) &&
      (LOGICAL.has(term.op)
        ? term.args.every(symmetric)
        : (term.op === 'eq' || term.op === 'ne') && allCounted(term.args)));
  if (constraint.type === 'expression') return symmetric(constraint.term);
  if (apart(scopeOf(constraint))) return true;
  if (!(isNValue(constraint) || constraint.type === 'allDifferent' || constraint.type === 'notAllEqual')) return false;
  if (!allCounted(constraint.vars)) return false;
  return (
    constraint.type === 'notAllEqual' ||
    (!constraint.except?.length && (!isNValue(constraint) || apart(variablesOf(constraint.count))))
  );
}

function withImpliedBounds(matchings: Matchings, notes: string[]): Problem {
  const { problem } = matchings;
  const implied = impliedBounds(matchings);
  if (implied.length > 0) notes.push(`added ${implied.length} bounds on counts, from matchings and disjoint domains`);
  return { ...problem, constraints: [...problem.constraints, ...implied] };
}

/** Roughly how many clauses the capacities take, since each is a diagram of its offers by its loads. */
function capacityClauses({ allocation: { resources, offers } }: Market): number {
  let clauses = 0;
  for (const { sizes, capacities } of resources) {
    capacities.forEach((capacity, option) => {
      const own = sizes.subarray(offers.starts[option], offers.starts[option + 1]);
      const spare = own.reduce((total, size) => total + size, 0) - capacity;
      clauses += own.length * Math.max(Math.min(capacity, spare, 2 ** (own.length / 2)), 0);
    });
  }
  return clauses;
}

/** Clauses are poor at counting, so where an allocation says it all they are left out, unless they are few. */
function reasonAgainstClauses({ problem, settings, market, sets }: General): string | undefined {
  const values = problem.domains.reduce((total, { size }) => total + size, 0);
  if (CLAUSES_PER_VALUE * values > settings.maxClauses || problem.domains.some(isWide))
    return 'which need a literal for each value';
  if (!market || !counts(market)) return undefined;
  const { items, apart } = market.allocation;
  const isLogical = market.rules.length > 0 || apart.items.length > parameters.detect.manyApart * items;
  return isLogical || (sets && capacityClauses(market) <= parameters.detect.fewClauses)
    ? undefined
    : 'which are poor at capacities and prices';
}

const counts = ({ allocation: { resources, prices } }: Market): boolean =>
  resources.length > 0 || prices.some((price) => price > 0);

/** Whether an allocation says most of the model. Prices alone, under other constraints, leave it nothing to bound. */
function isAllocation(market: Market): boolean {
  const { items, resources, fees, quota } = market.allocation;
  const hasStructure = resources.length > 0 || quota !== undefined || fees.some((fee) => fee > 0);
  return counts(market) && market.rules.length <= (hasStructure ? items / 2 : 0);
}

/** Where each value has a literal, counting them is for the methods that know covers; and an allocation is for its own. */
function isForEngine({ problem, counted, market, clausal }: General): boolean {
  if (market && isAllocation(market)) return false;
  const hasTasks = problem.constraints.some(({ type }) => type === 'cumulative' || type === 'noOverlap');
  return !counted?.vars.length || !clausal || hasTasks;
}

/** Taken by their right ends, each variable has the last value that is in use, or else its own last. For windows that is optimal. */
function stabbed(problem: Problem, counted: Counted): Float64Array | undefined {
  const { domains } = problem;
  const values = Float64Array.from(domains, ({ min }) => min);
  let last = NaN;
  for (const x of counted.vars.toSorted((a, b) => domains[a].max - domains[b].max)) {
    if (!inDomain(domains[x], last)) last = domains[x].max;
    values[x] = counted.except.find((value) => inDomain(domains[x], value)) ?? last;
  }
  return violation(problem, values) ? undefined : values;
}

function countedPart(
  given: Problem,
  cheapest: Cheapest,
  most: number,
  settings: CompileSettings,
  notes: string[],
): Prepared {
  const { vars, except, others, weights } = cheapest;
  const rest = { ...given, constraints: others, objective: undefined };
  const matchings = new Matchings(rest);
  const problem = withImpliedBounds(matchings, notes);
  const needy = needyVariables(given, cheapest);
  const graph = differenceGraph(given, others, needy);
  const clique = graph ? largeClique(graph).map((place) => needy[place]) : [];
  let lower = Math.max(clique.length, leastValues(given, cheapest));
  if (vars.length > 0) notes.push(`variables that must differ give a first lower bound of ${lower} values`);
  const plain = except.length === 0 && !weights;
  const ties = plain ? tiesOf(problem, vars) : undefined;
  if (ties && ties.step > 1) notes.push(`values are used in groups, so their number is a multiple of ${ties.step}`);
  if (ties) lower = ties.step * Math.ceil(lower / ties.step);
  const countedVars = new Set(vars);
  const symmetric = plain && !!commonDomain(given, vars) && others.every((other) => isSymmetric(other, countedVars));
  if (symmetric) notes.push('the values are interchangeable, so they are made to appear in order');
  const precedence = symmetric ? [...new Set([...clique, ...vars])] : undefined;
  const counted = { vars, except, weights };
  const excepted = new Set(except);
  const weightOf = (value: number): number => (excepted.has(value) ? 0 : (weights?.get(value) ?? 1));
  const weighted = vars.length > 0 ? { vars, weightOf } : undefined;
  const market = marketOf(problem, { constant: 0, tables: new Map(), weighted });
  const relaxed = symmetric || vars.some((x) => isWide(given.domains[x])) ? undefined : setsOf(rest, counted);
  const sets = relaxed && costOfCover(relaxed, greedyCover(relaxed)) > lower ? relaxed : undefined;
  const first = solutionByMatching(matchings) ?? stabbed(problem, counted);
  const best = first && { cost: costOfSolution({ problem, counted }, first), values: first };
  return {
    data: {
      kind: 'general',
      problem,
      settings,
      counted,
      most,
      clausal: true,
      isForEngine: false,
      precedence,
      ties,
      market,
      sets,
    },
    opening: { size: given.names.length, lower, best },
  };
}

function pricedPart(given: Problem, most: number, settings: CompileSettings, notes: string[]): Prepared {
  const matchings = new Matchings(given);
  const direct = given.objective!.sense === 'maximize' ? nvaluesIn(given.objective!.term) : undefined;
  const cost = separableCost(given);
  const lower = direct ? 0 - mostValues(matchings, direct) : (cost?.constant ?? -Infinity);
  const problem = withImpliedBounds(matchings, notes);
  const hasRanges = problem.domains.some(({ size }) => size > parameters.detect.manyOffers);
  const market = cost && (cost.weighted || !hasRanges || hasPacking(problem)) ? marketOf(problem, cost) : undefined;
  const data: General = { kind: 'general', problem, settings, most, clausal: true, isForEngine: false, market };
  const first = solutionByMatching(matchings);
  const best = first && { cost: costOfSolution(data, first), values: first };
  return { data, opening: { size: given.names.length, lower, best } };
}

export function generalPart(
  problem: Problem,
  cheapest: Cheapest | undefined,
  most: number,
  settings: CompileSettings,
  notes: string[],
): Prepared {
  notes.push('a model with side constraints or prices');
  const { data, opening } = cheapest
    ? countedPart(problem, cheapest, most, settings, notes)
    : pricedPart(problem, most, settings, notes);
  if (data.market && !isAllocation(data.market) && !data.counted?.vars.length) data.market = undefined;
  const against = reasonAgainstClauses(data);
  data.clausal = against === undefined;
  data.isForEngine = isForEngine(data);
  if (data.market) notes.push(inWords(data.market));
  notes.push(data.clausal ? 'compiled with occs, where that fits' : `not compiled to clauses, ${against}`);
  return { data, opening };
}

function inWords({ allocation: { items, options, resources, quota }, rules }: Market): string {
  const limits = [`${resources.length} kinds of capacity`, ...(quota ? ['a limit on the values used'] : [])];
  return `as an allocation: ${grouped(items)} variables, ${grouped(options)} values, ${limits.join(', ')} and ${grouped(rules.length)} other constraints`;
}

export function generalPlan(problem: Problem, most: number, settings: CompileSettings, cheapest?: Cheapest): Plan {
  const notes: string[] = [];
  const { data, opening } = generalPart(problem, cheapest, most, settings, notes);
  return { parts: [data], board: Board.create([opening]), settledCost: 0, assemble: (values) => values, notes, most };
}
