/** All of `auto`'s methods: which parts each works on, and on which thread. */
import { parameters } from '../base/parameters.js';
import { variablesOf } from '../model/term.js';
import { IDLE, type Task } from '../optimise/task.js';
import type { Allocation, Rule } from './allocation/allocation.js';
import { partFor, rulesOf } from './allocation/market.js';
import { searchNeighbourhoods } from './allocation/neighbourhoods.js';
import { coverByPatterns, optionsAreAlike } from './allocation/patterns.js';
import { squeeze } from './allocation/squeeze.js';
import { searchWhole } from './allocation/tree.js';
import { colourByBacktracking } from './colouring/backtracking.js';
import { colourByClasses, hasSmallClasses } from './colouring/classes.js';
import { colourBySat } from './colouring/clauses.js';
import type { Colouring } from './colouring/graph.js';
import { partialColAtBound, partialColBelow } from './colouring/partialcol.js';
import { tabuCol } from './colouring/tabucol.js';
import type { PartData } from './detect/plan.js';
import { formulaCores, satUnsatSearch, unsatSatSearch } from './general/clausal.js';
import { engineCores, engineNeighbourhoods, engineSearch } from './general/engine.js';
import { withinLimits } from './general/formula.js';
import type { General } from './general/general.js';
import { implicitHittingSet } from './general/implicit-hitting-set.js';
import { isLinear, loadLinear } from './general/linear.js';
import { violationWalk } from './general/walk/walk.js';
import { denseSearch, isDense, isForSimd, isVertexCover, vertexCover } from './hitting-set/bit-searches.js';
import { branchAndBound } from './hitting-set/branch-and-bound.js';
import { coreGuided } from './hitting-set/cores.js';
import { frontierSearch } from './hitting-set/frontier.js';
import { type Hypergraph, isPlain } from './hitting-set/hypergraph.js';
import { isLocal, localCores, restartedCores } from './hitting-set/local-cores.js';
import { lenientOracle } from './hitting-set/oracle.js';
import { rowWeighting, walkFading } from './hitting-set/row-weighting.js';
import { tightFading, tightWalk } from './hitting-set/tight.js';
import { capped, type MethodName, type Part } from './schedule/board.js';
import type { Method, Start, Tools } from './schedule/portfolio.js';

const { delay: DELAY, fading: FADING } = parameters;

type Row<Data> = Partial<Omit<Method<Data>, 'delay'> & Pick<Method<PartData>, 'delay'>> & Pick<Method<Data>, 'thread'>;
type Nameless = Omit<Method<PartData>, 'name'>;

function method<Data extends PartData>(kind: Data['kind'], row: Row<Data>, load: Method<Data>['load']): Nameless {
  const onKind = (test?: (data: Data) => boolean) => (data: PartData) =>
    data.kind === kind && (test?.(data as Data) ?? true);
  return { ...row, load, applies: onKind(row.applies), leads: row.leads && onKind(row.leads) } as Nameless;
}

const allLed = (parts: readonly PartData[]): boolean => parts.every((data) => data.kind === 'cover' && isForSimd(data));

function onCover(row: Row<Hypergraph>, start: Start<Hypergraph>): Nameless {
  return method(
    'cover',
    { delay: (parts) => (!row.leads && allLed(parts) ? DELAY.afterLeader : 0), ...row },
    () => start,
  );
}

const onColouring = (row: Row<Colouring>, start: Start<Colouring>): Nameless =>
  method('colouring', { fading: () => FADING, ...row }, () => start);
const onGeneral = (row: Row<General>, start: Start<General>): Nameless =>
  method('general', { fading: () => FADING, ...row }, () => start);

function onFormula(row: Row<General>, start: Start<General>): Nameless {
  const applies = (data: General): boolean => data.clausal && (row.applies?.(data) ?? !data.isForEngine);
  return onGeneral({ ...row, usesSat: true, applies }, withinLimits(start));
}

const isForEngine = (data: PartData): boolean => data.kind === 'general' && data.isForEngine;

/** The engine and the walks build the whole model again, which clauses may settle in less time than that takes. */
const afterClauses = (parts: readonly PartData[]): number => (parts.some(isForEngine) ? 0 : DELAY.engine);

function onEngine(row: Row<General>, start: Start<General>): Nameless {
  return onGeneral({ favoured: isForEngine, delay: afterClauses, ...row }, start);
}

type MarketStart = (allocation: Allocation, rules: readonly Rule[], part: Part, tools: Tools) => Task;

function onMarket(
  row: Omit<Row<General>, 'applies'>,
  applies: (allocation: Allocation, rules: number) => boolean,
  start: MarketStart,
  needsSolution: boolean = false,
): Nameless {
  return onGeneral(
    { ...row, applies: ({ market }) => market !== undefined && applies(market.allocation, market.rules.length) },
    function* ({ market, most }, part, tools) {
      while (needsSolution && part.upper() === Infinity) yield IDLE;
      yield* start(market!.allocation, rulesOf(market!), partFor(market!, capped(part, most)), tools);
    },
  );
}

const hasCost = ({ counted }: General): boolean => counted?.vars.length !== 0;
const isPriced = ({ prices }: Allocation): boolean => prices.some((price) => price > 0);
/** Otherwise the Lagrangian bound is the hitting set's, which the cover methods work out faster. */
const needsCounting = (allocation: Allocation): boolean =>
  allocation.resources.length > 0 || allocation.quota !== undefined || isPriced(allocation);
/** A walk sees a rule only once it is broken. Where rules are most of the model, clauses do better. */
const hasFewRules = ({ items }: Allocation, rules: number): boolean => rules <= items / 2 + 5;

/** Prices beside constraints that an allocation cannot express: of our methods, only HiGHS bounds both at once. */
function isForHighs(data: PartData): boolean {
  return (
    data.kind === 'general' &&
    !data.counted &&
    data.market?.rules.length !== 0 &&
    variablesOf(data.problem.objective!.term).size > 2
  );
}

const ROWS: Record<MethodName, Nameless> = {
  'cover-branch-and-bound': onCover({ thread: 'first', more: 'alternate' }, (graph, part, { subtrees }) => {
    // A part has one tree that threads share.
    const shared = isPlain(graph) && !isDense(graph) && !isVertexCover(graph);
    return branchAndBound(lenientOracle(graph, part), part, shared ? subtrees : undefined);
  }),
  'row-weighting': onCover(
    {
      thread: 'first',
      more: 'alternate',
      delay: (parts) => (allLed(parts) ? DELAY.walkAfterLeader : 0),
      fading: walkFading,
    },
    (graph, part, tools) => rowWeighting(lenientOracle(graph, part), part, tools),
  ),
  'frontier-dp': onCover({ thread: 'first', lag: () => DELAY.frontier, favoured: isPlain }, frontierSearch),
  'vertex-cover': onCover({ thread: 'first', more: 'every', applies: isVertexCover, leads: isForSimd }, vertexCover),
  'dense-search': onCover({ thread: 'first', more: 'every', applies: isDense, leads: isForSimd }, denseSearch),
  'tight-walk': onCover({ thread: 'first', more: 'alternate', applies: isPlain, fading: tightFading }, tightWalk),
  'cover-cores': onCover(
    { thread: 'second', more: 'alternate', usesSat: true, applies: (graph) => !isLocal(graph) },
    coreGuided,
  ),
  'local-cores': onCover({ thread: 'second', more: 'alternate', applies: isLocal }, localCores),
  'restarted-cores': onCover(
    { thread: 'first', more: 'alternate', delay: () => DELAY.restartedCores, applies: isLocal },
    restartedCores,
  ),

  partialcol: onColouring({ thread: 'first', more: 'alternate' }, partialColBelow),
  'partialcol-at-bound': onColouring({ thread: 'first', more: 'alternate' }, partialColAtBound),
  tabucol: onColouring({ thread: 'first', more: 'alternate' }, tabuCol),
  'dsatur-backtracking': onColouring({ thread: 'first' }, colourByBacktracking),
  'colouring-clauses': onColouring(
    {
      thread: 'second',
      usesSat: true,
      delay: (parts) => (parts.some(ROWS['colour-classes'].applies) ? DELAY.denseClauses : 0),
      favoured: (data) => !hasSmallClasses(data),
    },
    colourBySat,
  ),
  'colour-classes': onColouring({ thread: 'second', applies: hasSmallClasses }, colourByClasses),

  squeeze: onMarket(
    { thread: 'first', more: 'alternate' },
    (allocation, rules) =>
      hasFewRules(allocation, rules) && (needsCounting(allocation) || allocation.apart.items.length > allocation.items),
    (allocation, rules, part, { random }) => squeeze(allocation, rules, part, random),
  ),
  'allocation-branch-and-bound': onMarket({ thread: 'first' }, needsCounting, (allocation, rules, part, { random }) =>
    searchWhole(allocation, rules, part, random),
  ),
  patterns: onMarket(
    { thread: 'second' },
    (allocation, rules) => rules === 0 && optionsAreAlike(allocation),
    (allocation, _, part, tools) => coverByPatterns(allocation, part, tools),
  ),
  'allocation-lns': onMarket(
    { thread: 'second', more: 'alternate' },
    (allocation) => needsCounting(allocation) && isPriced(allocation),
    (allocation, rules, part, { random }) => searchNeighbourhoods(allocation, rules, part, random),
    true,
  ),
  'first-walk': onGeneral(
    {
      thread: 'first',
      // An allocation's formula counts loads, and is the larger by far.
      delay: (parts) => (parts.some(ROWS['allocation-branch-and-bound'].applies) ? 0 : afterClauses(parts)),
      applies: ({ most }) => most === Infinity,
      fading: undefined,
    },
    (data, part, { random }) => violationWalk(data, part, random, true),
  ),
  'implicit-hitting-set': onFormula(
    {
      thread: 'first',
      applies: ({ sets }) => sets !== undefined,
      fading: () => ({ ...FADING, most: FADING.walkMost }),
    },
    implicitHittingSet,
  ),
  'violation-walk': onGeneral(
    {
      thread: 'first',
      more: 'alternate',
      delay: (parts) => DELAY.violationWalk + afterClauses(parts),
      applies: (data) => !ROWS.squeeze.applies(data),
      fading: () => ({ ...FADING, grace: parameters.walk.grace, most: parameters.walk.mostFaded }),
    },
    (data, part, { random }) => violationWalk(data, part, random),
  ),
  'sat-unsat': onFormula({ thread: 'first', more: 'alternate', delay: () => DELAY.satUnsat }, satUnsatSearch),
  engine: onEngine({ thread: 'first', more: 'alternate', fading: undefined }, engineSearch),
  'engine-cores': onEngine({ thread: 'second', applies: (data) => data.isForEngine && hasCost(data) }, engineCores),
  'engine-lns': onEngine({ thread: 'second', more: 'alternate', applies: hasCost }, engineNeighbourhoods),
  cdcl: onFormula({ thread: 'second', applies: isForEngine, delay: () => DELAY.besideEngine }, satUnsatSearch),
  'unsat-sat': onFormula({ thread: 'second', delay: () => DELAY.unsatSat }, unsatSatSearch),
  'formula-cores': onFormula(
    { thread: 'second', more: 'alternate', applies: ({ precedence, isForEngine }) => !precedence && !isForEngine },
    formulaCores,
  ),
  highs: method<General>(
    'general',
    {
      thread: 'second',
      blocks: true,
      delay: (parts) => (parts.some(isForHighs) ? 0 : DELAY.highs),
      applies: isLinear,
      favoured: isForHighs,
      fading: () => FADING,
    },
    loadLinear,
  ),
};

export const METHODS = Object.fromEntries(
  Object.entries(ROWS).map(([name, row]) => [name, { ...row, name }]),
) as Record<MethodName, Method<PartData>>;
