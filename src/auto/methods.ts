/** All of `auto`'s methods: which parts each works on, and on which thread. */
import { variablesOf } from '../model/term.js';
import { coverByPatterns, optionsAreAlike } from './allocation/patterns.js';
import type { Allocation, Rule } from './allocation/allocation.js';
import { partFor, rulesOf } from './allocation/market.js';
import { searchNeighbourhoods } from './allocation/neighbourhoods.js';
import { squeeze } from './allocation/squeeze.js';
import { searchWhole } from './allocation/tree.js';
import { capped, type Part } from './schedule/board.js';
import { colourByBacktracking } from './colouring/backtracking.js';
import { colourByClasses, hasSmallClasses } from './colouring/classes.js';
import { colourBySat } from './colouring/clauses.js';
import { evictAtBound, evictBelowBest } from './colouring/eviction.js';
import type { Colouring } from './colouring/graph.js';
import { tabuSearch } from './colouring/tabu.js';
import { denseSearch, isDense, isForKernel, isVertexCover, vertexCover } from './hitting-set/bit-searches.js';
import { branchAndBound } from './hitting-set/branch-and-bound.js';
import { coreGuided } from './hitting-set/cores.js';
import { type Hypergraph, isPlain } from './hitting-set/hypergraph.js';
import { lenientJudge } from './hitting-set/judge.js';
import { isLocal, localCores, restartedCores } from './hitting-set/local-cores.js';
import { localSearch } from './hitting-set/local-search.js';
import { sweep } from './hitting-set/sweep.js';
import { tightClauses, tightWalk } from './hitting-set/tight.js';
import { formulaCores, improve, prove } from './general/clausal.js';
import { judgedCovers } from './general/covers.js';
import type { General } from './general/general.js';
import { isLinear, loadLinear } from './general/linear.js';
import { hasCrowds, propagating } from './general/propagating.js';
import type { PartData } from './detect/plan.js';
import { IDLE, type Method, type Start, type Task, type Tools } from './schedule/portfolio.js';
import { deferring, rationed } from './schedule/ration.js';

type Row<Data> = Partial<
  Pick<Method<Data>, 'applies' | 'usesSat' | 'blocks' | 'more'> & Pick<Method<PartData>, 'delay'>
> &
  Pick<Method<Data>, 'thread'>;

function method<Data extends PartData>(
  kind: Data['kind'],
  row: Row<Data>,
  load: Method<Data>['load'],
): Method<PartData> {
  const applies = (data: PartData): boolean => data.kind === kind && (row.applies?.(data as Data) ?? true);
  return { usesSat: false, ...row, applies, load: load as Method<PartData>['load'] };
}

/** In work. Where all parts are for the kernel, the other methods' first steps alone would outlast many of its proofs. */
const AFTER_KERNEL = { walk: 50_000, others: 1_000_000 } as const;

const afterKernel =
  (work: number) =>
  (parts: readonly PartData[]): number =>
    parts.every((data) => data.kind === 'cover' && isForKernel(data)) ? work : 0;

function onCover(row: Row<Hypergraph>, start: Start<Hypergraph>): Method<PartData> {
  if (row.more === 'every') return method('cover', row, () => start);
  return method('cover', { delay: afterKernel(AFTER_KERNEL.others), ...row }, () => deferring(start, isForKernel));
}

const onColouring = (row: Row<Colouring>, start: Start<Colouring>): Method<PartData> =>
  method('colouring', row, () => start);
const onGeneral = (row: Row<General>, start: Start<General>): Method<PartData> =>
  method('general', row, () => rationed(start));

function onFormula(row: Row<General>, start: Start<General>): Method<PartData> {
  return onGeneral({ ...row, usesSat: true, applies: (data) => data.clausal && (row.applies?.(data) ?? true) }, start);
}

type MarketStart = (allocation: Allocation, rules: readonly Rule[], part: Part, tools: Tools) => Task;

function onMarket(
  row: Omit<Row<General>, 'applies'>,
  applies: (allocation: Allocation, rules: number) => boolean,
  start: MarketStart,
  needsSolution: boolean = false,
): Method<PartData> {
  return onGeneral(
    { ...row, applies: ({ market }) => market !== undefined && applies(market.allocation, market.rules.length) },
    function* ({ market, most }, part, tools) {
      while (needsSolution && part.upper() === Infinity) yield IDLE;
      yield* start(market!.allocation, rulesOf(market!), partFor(market!, capped(part, most)), tools);
    },
  );
}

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

/** In work. These are dear to start, and what the others can settle they mostly settle sooner. */
const DELAY = {
  improve: 20_000,
  prove: 200_000,
  highs: 400_000,
  denseClauses: 1_000_000,
  restarts: 5_000_000,
} as const;

/** Where a part is for HiGHS, it gets this many turns for each of another method's. */
const HIGHS_SHARES = 20;

/** The likeliest proof of a colouring, classes if it is dense and otherwise clauses, gets this many turns for another's one. */
const PROVER_SHARES = 4;

/** As for HiGHS, for the lazy pyramid: where crowds matter, CaDiCaL's conflicts are slow and lead nowhere. */
const PYRAMID_SHARES = 15;

export const METHODS: Record<string, Method<PartData>> = {
  'cover tree': onCover({ thread: 'first', more: 'alternate' }, (graph, part, { tickets }) => {
    // A part has one tree that threads share.
    const shared = isPlain(graph) && !isDense(graph) && !isVertexCover(graph);
    return branchAndBound(lenientJudge(graph, part), part, shared ? tickets : undefined);
  }),
  'cover walk': onCover(
    { thread: 'first', more: 'alternate', delay: afterKernel(AFTER_KERNEL.walk) },
    (graph, part, tools) => localSearch(lenientJudge(graph, part), part, tools),
  ),
  sweep: onCover({ thread: 'first', applies: isPlain }, sweep),
  'vertex cover': onCover({ thread: 'first', more: 'every', applies: isVertexCover }, vertexCover),
  'dense search': onCover({ thread: 'first', more: 'every', applies: isDense }, denseSearch),
  'tight walk': onCover({ thread: 'first', more: 'alternate', applies: isPlain }, tightWalk),
  'tight clauses': onCover({ thread: 'second', more: 'alternate', usesSat: true, applies: isPlain }, tightClauses),
  'cover cores': onCover(
    { thread: 'second', more: 'alternate', usesSat: true, applies: (graph) => !isLocal(graph) },
    coreGuided,
  ),
  'local cores': onCover({ thread: 'second', more: 'alternate', applies: isLocal }, localCores),
  'restarted cores': onCover(
    { thread: 'first', more: 'alternate', delay: () => DELAY.restarts, applies: isLocal },
    restartedCores,
  ),

  eviction: onColouring({ thread: 'first', more: 'alternate' }, rationed(evictBelowBest)),
  'eviction at the bound': onColouring({ thread: 'first', more: 'alternate' }, rationed(evictAtBound)),
  tabu: onColouring({ thread: 'first', more: 'alternate' }, rationed(tabuSearch)),
  backtracking: onColouring({ thread: 'first' }, rationed(colourByBacktracking)),
  'colouring clauses': onColouring(
    {
      thread: 'second',
      usesSat: true,
      delay: (parts) => (parts.some(METHODS.classes.applies) ? DELAY.denseClauses : 0),
    },
    rationed(colourBySat, (data) => (hasSmallClasses(data) ? 1 : PROVER_SHARES)),
  ),
  classes: onColouring(
    { thread: 'second', applies: hasSmallClasses },
    rationed(colourByClasses, () => PROVER_SHARES),
  ),

  squeeze: onMarket(
    { thread: 'first', more: 'alternate' },
    (allocation, rules) =>
      hasFewRules(allocation, rules) && (needsCounting(allocation) || allocation.apart.items.length > allocation.items),
    (allocation, rules, part, { random }) => squeeze(allocation, rules, part, random),
  ),
  'allocation tree': onMarket({ thread: 'first' }, needsCounting, (allocation, rules, part, { random }) =>
    searchWhole(allocation, rules, part, random),
  ),
  patterns: onMarket(
    { thread: 'second' },
    (allocation, rules) => rules === 0 && optionsAreAlike(allocation),
    (allocation, _, part, tools) => coverByPatterns(allocation, part, tools),
  ),
  neighbourhoods: onMarket(
    { thread: 'second', more: 'alternate' },
    (allocation) => needsCounting(allocation) && isPriced(allocation),
    (allocation, rules, part, { random }) => searchNeighbourhoods(allocation, rules, part, random),
    true,
  ),
  'judged covers': onFormula({ thread: 'first', applies: ({ sets }) => sets !== undefined }, judgedCovers),
  improve: onFormula({ thread: 'first', more: 'alternate', delay: () => DELAY.improve }, improve),
  'lazy pyramid': method<General>('general', { thread: 'first', applies: hasCrowds }, () =>
    rationed(propagating, () => PYRAMID_SHARES),
  ),
  prove: onFormula({ thread: 'second', delay: () => DELAY.prove }, prove),
  'formula cores': onFormula(
    { thread: 'second', more: 'alternate', applies: ({ precedence }) => !precedence },
    formulaCores,
  ),
  highs: method<General>(
    'general',
    { thread: 'second', blocks: true, delay: (parts) => (parts.some(isForHighs) ? 0 : DELAY.highs), applies: isLinear },
    async () => rationed(await loadLinear(), (data) => (isForHighs(data) ? HIGHS_SHARES : 1)),
  ),
};
