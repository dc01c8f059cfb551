/**
 * A walk that minimises weighted violation: Feasibility Jump (Luteberget and Sartor, 2023), over any constraint as in
 * CP-SAT's ViolationLS (Davies, Didier and Perron, CPAIOR 2024). A step takes a violated row, and lets the best of a few of
 * its variables jump to its best value. Where none gains, the row grows heavier. After a solution, one more row asks for
 * a lower cost. Jumps are not cached: each is found by trying values, which for a wide domain are its breakpoints.
 */
import { parameters } from '../../../base/parameters.js';
import type { Random } from '../../../base/random.js';
import { signOf } from '../../../compile/cost.js';
import { violation } from '../../../model/checker.js';
import { atOrAbove, atOrBelow, type Domain, membersOf } from '../../../model/domain.js';
import { linearForm } from '../../../model/linear-form.js';
import { isCall, type Term } from '../../../model/term.js';
import type { Task } from '../../../optimise/task.js';
import type { Part } from '../../schedule/board.js';
import { costOfSolution, type General } from '../general.js';
import { Graph, type Node, type Row } from './graph.js';
import { addRows, rowOn } from './rows.js';
import { nearest, penaltyOf, Terms, weightsOf } from './terms.js';

const P = parameters.walk;
/** For each unit of work: edges that are followed, built or checked. */
const EDGES = { followed: 40, built: 1, checked: 5 } as const;
/** Work between two looks at the board. */
const SLICE = 100;
/** Scores that differ by less are the same but for rounding. */
const TIE = 1e-9;

/** Follows inputs down from the row to a variable that is searched, if it meets one. */
function culpritOf(row: Row, random: Random): Node | undefined {
  let node = row.culprit(random);
  while (node && node.inputs.length > 0) {
    const { inputs, hooks } = node;
    node = hooks.culprit?.(random);
    // An input that is 0 is a part that holds or costs nothing, and less likely to be at fault.
    for (let tries = 0; tries < 8 && (!node?.grain || (node.value === 0 && tries < 2)); tries++)
      node = inputs[random.below(inputs.length)];
  }
  return node;
}

/** One step shows each input's slope, and so where the variable must be for that input to reach a breakpoint. */
function valuesToTry(graph: Graph, leaf: Node, domain: Domain, random: Random): readonly number[] {
  if (domain.size <= P.values) return membersOf(domain);
  const { value } = leaf;
  const next = value < domain.max ? atOrAbove(domain, value + 1) : atOrBelow(domain, value - 1);
  const aims = [...(leaf.flags?.keys() ?? [])];
  graph.spy = ({ inputs, hooks }, slot, before, after) => {
    const breakpoints =
      hooks.breakpoints?.(slot, random) ?? [0, 1].map(() => inputs[random.below(inputs.length)].value);
    for (const point of breakpoints) aims.push(value + ((point - before) * (next - value)) / (after - before));
  };
  graph.move(leaf, next);
  graph.spy = undefined;
  const width = domain.max - domain.min;
  const values = new Set([next, domain.min, domain.max]);
  for (let i = 0; i < P.values / 8; i++) {
    values.add(nearest(domain, Math.round(domain.min + width * random.next())));
    values.add(nearest(domain, value + (i % 2 ? -1 : 1) * Math.round(width ** random.next())));
  }
  while (aims.length > 0 && values.size < P.values) {
    const place = random.below(aims.length);
    const aim = aims[place];
    aims[place] = aims[aims.length - 1];
    aims.pop();
    if (aim >= domain.min && aim <= domain.max)
      values.add(atOrBelow(domain, Math.floor(aim))).add(atOrAbove(domain, Math.ceil(aim)));
  }
  graph.work += 10 * values.size;
  return [...values];
}

/** Makes the best of a few jumps, seldom one that does harm. True if it gained. */
function jump({ graph, leaves, problem }: Terms, row: Row, random: Random): boolean {
  let best: { leaf: Node; value: number } | undefined;
  let [least, ties] = [random.next() < P.noise ? Infinity : 0, 0];
  for (let tries = 0; tries < P.variables && least > -TIE; tries++) {
    const leaf = culpritOf(row, random);
    graph.work += 20;
    if (!leaf || !leaves.has(leaf)) continue;
    const before = leaf.value;
    graph.score = 0;
    for (const value of valuesToTry(graph, leaf, problem.domains[leaves.get(leaf)!], random)) {
      if (value === before) continue;
      graph.move(leaf, value);
      if (graph.score < least - TIE) [least, ties] = [graph.score, 0];
      if (graph.score <= least + TIE && random.below(++ties) === 0) best = { leaf, value };
    }
    graph.move(leaf, before);
  }
  if (best) graph.move(best.leaf, best.value);
  return least < -TIE;
}

/** The counts of values that the cost grows with, each with what a value costs. */
function countsIn({ problem: { objective }, counted }: General): [readonly Term[], (value: number) => number][] {
  if (counted) return [[counted.vars, weightsOf({ except: counted.except, table: counted.weights }, 1)]];
  return [...linearForm(objective!.term).weights].flatMap(([part, weight]) => {
    const factor = Number(weight) * signOf(objective!);
    if (!isCall(part) || part.op !== 'nvalues' || factor <= 0) return [];
    const weightOf = weightsOf(part);
    return [[part.args, (value: number) => factor * weightOf(value)]];
  });
}

/** Adds the row that asks for a cost of at most `target`, and gives the cost. */
function addCost(data: General, terms: Terms, target: Node): Node {
  const { graph, problem } = terms;
  const counts = countsIn(data);
  const cost = data.counted
    ? terms.count(...counts[0])
    : terms.sum([terms.node(problem.objective!.term)], [signOf(problem.objective!)]);
  const grain = cost.grain || 1;
  const excess = (): number => (cost.value <= target.value ? 0 : penaltyOf(cost.value - target.value, grain));
  const row = rowOn(terms, graph.add([cost, target], excess));
  // A count falls only when a value's last taker leaves. A concave stand-in rewards each step from a rare value to a common one.
  for (const count of counts) {
    const changed = (_: number, before: number, after: number): void => {
      if (target.value < Infinity) graph.score += (P.crowding * row.weight * (after - before || 0)) / grain;
    };
    graph.add([terms.count(...count, Math.log1p)], () => 0, { changed, breakpoints: () => [] });
  }
  return cost;
}

/** For the `first` solution only, it ends as soon as anyone has one, and gives up where there may be none. */
export function* violationWalk(data: General, part: Part, random: Random, first: boolean = false): Task {
  const isWanted = (): boolean => !first || part.upper() === Infinity;
  const { problem } = data;
  const graph = new Graph();
  const terms = new Terms(graph, problem);
  for (const constraint of problem.constraints) {
    if (!isWanted()) return;
    const { size } = graph;
    addRows(constraint, terms);
    if (graph.size > P.mostEdges) return;
    yield (graph.size - size) / EDGES.built;
  }
  const variables = problem.domains.map((_, x) => terms.node(x));
  const target = terms.leaf(Infinity);
  const cost = addCost(data, terms, target);
  const heavy = new Set<Row>();
  let bumps = 0;
  let patience = first ? Math.min(P.firstWork, P.firstWorkByEdge * graph.size) : Infinity;
  /** The least cost so far, and its solution until that is offered. */
  let least = Infinity;
  let found: Float64Array | undefined;
  const aimBelow = (reached: number): void => graph.move(target, Math.min((least = reached) - 1, data.most));

  const step = (row: Row): void => {
    if (jump(terms, row, random)) return;
    heavy.add(row);
    row.weight++;
    if (++bumps % P.bumps !== 0) return;
    for (const each of heavy) each.weight = 1 + (each.weight - 1) * P.decay;
    graph.work += heavy.size;
  };

  // Solutions come in quick runs, and checking each would take longer than finding it.
  for (let sinceOffer = Infinity; patience > 0 && isWanted();) {
    graph.work = 0;
    if (part.upper() < least) {
      const [upper, best] = [part.upper(), part.incumbent()];
      for (const [leaf, x] of terms.leaves) graph.move(leaf, best[x]);
      aimBelow(upper);
      found = undefined;
    }
    while (graph.work < SLICE * EDGES.followed) {
      if (graph.violated.length > 0) step(graph.violated[random.below(graph.violated.length)]);
      else {
        if (cost.value <= data.most) found = Float64Array.from(variables, ({ value }) => value);
        graph.work += 1 + 4 * variables.length;
        aimBelow(cost.value);
      }
    }
    const work = graph.work / EDGES.followed;
    sinceOffer += work;
    patience -= work;
    // The graph is exact short of sums past 2^53, but only the checker's word counts.
    const offers = found !== undefined && sinceOffer >= graph.size;
    if (offers) {
      if (!violation(problem, found!)) part.offer(costOfSolution(data, found!), found!);
      [found, sinceOffer] = [undefined, 0];
    }
    yield work + (offers ? graph.size / EDGES.checked : 0);
  }
}
