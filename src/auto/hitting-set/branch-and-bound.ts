/**
 * Lagrangian branch and bound for a cheap hitting set, in the manner of Beasley's for set covering. It asks whether a
 * cost just above the lower bound can be met, and raises the bound if not.
 *
 * Any multipliers u ≥ 0 on the open sets bound what is still to pay by L = Σ u · need + Σ_v min(0, r_v), where the
 * reduced cost r_v is v's cost less the multipliers of its sets. A few subgradient steps at each node move u towards
 * the linear relaxation's optimum. Taking v costs r_v more than L, and leaving it out costs -r_v more, which fixes
 * values.
 */
import { parameters } from '../../base/parameters.js';
import { listOf, sizeOf } from '../../graph/lists.js';
import { atLowerBound, searchBounds } from '../../optimise/bounds.js';
import { IDLE, type Task } from '../../optimise/task.js';
import type { Part, Subtrees } from '../schedule/board.js';
import { costOfCover, greedyCover, type Hypergraph, roundingMargin } from './hypergraph.js';
import type { FeasibilityOracle } from './oracle.js';
import { relaxationBound } from './primal-dual.js';

const P = parameters.coverTree;

/** Visits to a list's item between two yields, and in a microsecond. */
const WORK = { turn: 100_000, microsecond: 400 } as const;

/** The subtrees below this depth are shared out between threads. */
const SPLIT_DEPTH = 2;

const FREE = 0;
const TAKEN = 1;
const LEFT_OUT = 2;

class Tree {
  /** The most that a cover may cost. */
  limit: number = 0;
  work: number = 0;
  /** Asked before each subtree at the split depth: whether to search it. */
  admits: () => boolean = () => true;
  /** The cost of the taken values. */
  #paid: number = 0;
  /** L at the last node, less the margin, and the reduced costs that go with it. */
  #bound: number = 0;
  readonly #reduced: Float64Array;
  readonly #states: Uint8Array;
  readonly multipliers: Float64Array;
  /** By set: how many more of its values must be taken, and how many more may be left out. */
  readonly #needs: Int32Array;
  readonly #spares: Int32Array;
  readonly #trail: number[] = [];
  /** What is left at this node, packed: the open sets, the free values, and for each of those its open sets. */
  readonly #open: Int32Array;
  readonly #free: Int32Array;
  readonly #starts: Int32Array;
  readonly #items: Int32Array;
  #openCount: number = 0;
  #freeCount: number = 0;
  readonly #trial: Float64Array;
  readonly #slack: Float64Array;
  readonly #direction: Float64Array;
  /** The mean, over the sets, of the cheapest value's cost. */
  readonly #usualCost: number;

  constructor(
    readonly graph: Hypergraph,
    private readonly oracle: FeasibilityOracle,
  ) {
    const { values, sets, members, hits, costs, demands } = graph;
    const least = (set: number, measure: (value: number) => number): number =>
      listOf(members, set).reduce((low, value) => Math.min(low, measure(value)), Infinity);
    this.#states = new Uint8Array(values);
    this.#reduced = new Float64Array(values);
    this.multipliers = new Float64Array(sets).map((_, set) =>
      least(set, (value) => costs[value] / sizeOf(hits, value)),
    );
    this.#usualCost = this.multipliers.reduce((total, _, set) => total + least(set, (value) => costs[value]), 0) / sets;
    this.#needs = demands.slice();
    this.#spares = demands.map((demand, set) => sizeOf(members, set) - demand);
    this.#open = new Int32Array(sets);
    this.#free = new Int32Array(values);
    this.#starts = new Int32Array(values + 1);
    this.#items = new Int32Array(hits.items.length);
    this.#trial = new Float64Array(sets);
    this.#slack = new Float64Array(sets);
    this.#direction = new Float64Array(sets);
  }

  /** No cover costs less. `upper` is the cost of some cover. */
  rootBound(upper: number): number {
    this.#pack();
    this.#ascend(upper - 1, P.rootSteps);
    return Math.ceil(this.#bound);
  }

  /** Submits every cover within the limit that extends the taken values. The caller lowers the limit as it likes. */
  *search(depth: number = 0): Task {
    const mark = this.#trail.length;
    const alive = this.#tighten();
    if (this.work > WORK.turn) {
      yield this.work / WORK.microsecond;
      this.work = 0;
    }
    const choices = !alive ? [] : this.#openCount > 0 ? this.#choices() : yield* this.#submit();
    const multipliers = choices.length > 0 ? this.multipliers.slice() : this.multipliers;
    for (const value of choices) {
      const before = this.#trail.length;
      this.#set(value, TAKEN);
      if (depth !== SPLIT_DEPTH || this.admits()) yield* this.search(depth + 1);
      this.undoTo(before);
      this.#set(value, LEFT_OUT);
      this.multipliers.set(multipliers);
    }
    this.undoTo(mark);
  }

  undoTo(mark: number): void {
    while (this.#trail.length > mark) {
      const value = this.#trail.pop()!;
      this.#count(value, -1);
      this.#states[value] = FREE;
    }
  }

  /** The free values of which one more must be taken: none, if the cover is accepted. */
  *#submit(): Generator<number, number[]> {
    const cover = this.#states.map((state) => Number(state === TAKEN));
    for (;;) {
      const verdict = yield* this.oracle.submit(cover);
      if (verdict === 'unknown') continue;
      yield 0;
      return verdict === 'accepted' ? [] : verdict.filter((value) => this.#states[value] === FREE);
    }
  }

  #set(value: number, state: number): void {
    this.#trail.push(value);
    this.#states[value] = state;
    this.#count(value, 1);
  }

  #count(value: number, sign: number): void {
    const { starts, items } = this.graph.hits;
    const taken = this.#states[value] === TAKEN;
    const counts = taken ? this.#needs : this.#spares;
    if (taken) this.#paid += sign * this.graph.costs[value];
    for (let i = starts[value]; i < starts[value + 1]; i++) counts[items[i]] -= sign;
    this.work += 2 * (starts[value + 1] - starts[value]);
  }

  /** Fixes what it can. False if no cover within the limit is left. */
  #tighten(): boolean {
    const { starts, items } = this.graph.members;
    for (let again = true; ;) {
      for (let set = 0; set < this.graph.sets; set++) {
        if (this.#needs[set] <= 0 || this.#spares[set] > 0) continue;
        if (this.#spares[set] < 0) return false;
        for (let i = starts[set]; i < starts[set + 1]; i++) {
          if (this.#states[items[i]] === FREE) this.#set(items[i], TAKEN);
        }
        again = true;
      }
      const budget = this.limit - this.#paid;
      if (budget < 0) return false;
      this.#pack();
      if (this.#openCount === 0 || !again) return true;
      if (budget === 0) return false;
      this.#ascend(budget, P.nodeSteps);
      const room = budget - this.#bound;
      if (room < 0) return false;
      let fixed = 0;
      for (let k = 0; k < this.#freeCount; k++) {
        const reduced = this.#reduced[this.#free[k]];
        if (Math.abs(reduced) <= room) continue;
        this.#set(this.#free[k], reduced > 0 ? LEFT_OUT : TAKEN);
        fixed += reduced < 0 ? this.#freeCount : 1;
      }
      again = fixed > P.repeat * this.#freeCount;
    }
  }

  #pack(): void {
    const { values, sets, hits } = this.graph;
    const needs = this.#needs;
    const items = this.#items;
    const states = this.#states;
    this.#openCount = 0;
    this.#freeCount = 0;
    for (let set = 0; set < sets; set++) if (needs[set] > 0) this.#open[this.#openCount++] = set;
    let end = 0;
    let visits = 0;
    for (let value = 0; value < values; value++) {
      if (states[value] !== FREE) continue;
      const start = end;
      for (let i = hits.starts[value], last = hits.starts[value + 1]; i < last; i++) {
        if (needs[hits.items[i]] > 0) items[end++] = hits.items[i];
      }
      visits += hits.starts[value + 1] - hits.starts[value];
      if (end === start) continue;
      this.#free[this.#freeCount++] = value;
      this.#starts[this.#freeCount] = end;
    }
    this.work += 2 * visits + values + 2 * sets;
  }

  /** Subgradient steps with momentum, until L passes the budget. Keeps the best multipliers. */
  #ascend(budget: number, steps: number): void {
    const open = this.#open;
    const openCount = this.#openCount;
    const trial = this.#trial;
    const slack = this.#slack;
    const direction = this.#direction;
    const { momentum, overshoot } = P;
    const aim = budget + overshoot * this.#usualCost;
    trial.set(this.multipliers);
    direction.fill(0);
    this.#bound = -Infinity;
    let pace = P.firstPace;
    for (let step = 0, stalled = 0; step < steps; step++) {
      const bound = this.#evaluate();
      if (bound > this.#bound) {
        this.#bound = bound;
        this.multipliers.set(trial);
        stalled = 0;
        if (bound > budget) return;
      } else if (++stalled % Math.ceil(steps / 10) === 0) pace *= P.paceDecay;
      let norm = 1;
      for (let k = 0; k < openCount; k++) {
        const set = open[k];
        direction[set] = momentum * direction[set] + (1 - momentum) * slack[set];
        if (direction[set] > 0 || trial[set] > 0) norm += slack[set] * slack[set];
      }
      const length = (pace * (aim - bound)) / norm;
      for (let k = 0; k < openCount; k++) trial[open[k]] = Math.max(0, trial[open[k]] + length * direction[open[k]]);
    }
    for (let k = 0; k < this.#freeCount; k++) {
      let reduced = this.graph.costs[this.#free[k]];
      for (let i = this.#starts[k]; i < this.#starts[k + 1]; i++) reduced -= this.multipliers[this.#items[i]];
      this.#reduced[this.#free[k]] = reduced;
    }
  }

  /** L at the trial multipliers, less the margin. Leaves the subgradient in `#slack`. */
  #evaluate(): number {
    const { costs } = this.graph;
    const open = this.#open;
    const free = this.#free;
    const starts = this.#starts;
    const items = this.#items;
    const needs = this.#needs;
    const trial = this.#trial;
    const slack = this.#slack;
    const openCount = this.#openCount;
    const freeCount = this.#freeCount;
    let total = 0;
    for (let k = 0; k < openCount; k++) {
      const set = open[k];
      total += trial[set] * needs[set];
      slack[set] = needs[set];
    }
    let gain = 0;
    for (let k = 0; k < freeCount; k++) {
      let load = 0;
      const end = starts[k + 1];
      for (let i = starts[k]; i < end; i++) load += trial[items[i]];
      if (load <= costs[free[k]]) continue;
      gain += load - costs[free[k]];
      for (let i = starts[k]; i < end; i++) slack[items[i]]--;
    }
    this.work += starts[freeCount] + 4 * (openCount + freeCount);
    return total - gain - roundingMargin(this.graph, total + gain);
  }

  /**
   * The values of one open set, cheapest first. It is the set whose values leave the least room in all: the nearer a
   * value's reduced cost is to ruling it out, the smaller the tree below it.
   */
  #choices(): number[] {
    const { starts, items } = this.graph.members;
    const room = this.limit - this.#paid - this.#bound;
    const { leastSize, heavy } = P;
    const sizes = this.#slack.fill(0);
    for (let k = 0; k < this.#freeCount; k++) {
      const size = Math.max(1 - Math.max(this.#reduced[this.#free[k]], 0) / room || 0, leastSize);
      for (let i = this.#starts[k]; i < this.#starts[k + 1]; i++) sizes[this.#items[i]] += size;
    }
    this.work += this.#starts[this.#freeCount];
    let best = this.#open[0];
    let bestScore = Infinity;
    for (let k = 0; k < this.#openCount; k++) {
      const set = this.#open[k];
      const score = sizes[set] * Math.exp((heavy * this.multipliers[set]) / this.#usualCost);
      if (score >= bestScore) continue;
      best = set;
      bestScore = score;
    }
    const choices: number[] = [];
    for (let i = starts[best]; i < starts[best + 1]; i++) if (this.#states[items[i]] === FREE) choices.push(items[i]);
    return choices.sort((a, b) => this.#reduced[a] - this.#reduced[b]);
  }
}

/**
 * For equal costs and an oracle that accepts every cover. Each thread makes the same top of the tree: the limit is fixed for a
 * round, the multipliers start from the same root, and a node's multipliers do not depend on the subtrees before it.
 */
function* sharedRounds(oracle: FeasibilityOracle, part: Part, subtreesFor: (round: number) => Subtrees): Task {
  const tree = new Tree(oracle.graph, oracle);
  part.raise(Math.min(tree.rootBound(costOfCover(oracle.graph, greedyCover(oracle.graph))), part.upper()));
  const rootMultipliers = tree.multipliers.slice();
  yield* searchBounds(part, atLowerBound, function* (limit) {
    tree.undoTo(0);
    const subtrees = subtreesFor(limit);
    let [passed, searched, subtreeIndex] = [0, 0, -1];
    tree.admits = () => {
      if (subtreeIndex < passed) subtreeIndex = subtrees.claim();
      passed++;
      if (subtreeIndex === passed - 1) searched++;
      return subtreeIndex === passed - 1;
    };
    tree.limit = limit;
    tree.multipliers.set(rootMultipliers);
    yield* tree.search();
    if (part.upper() <= limit) return 'sat';
    if (subtrees.finish(searched) === passed) return 'unsat';
    // Other threads are still at work on their subtrees.
    for (;;) yield IDLE;
  });
}

/** With `subtreesFor`, the costs must all be 1, and other threads may be at work on the same tree. */
export function* branchAndBound(
  oracle: FeasibilityOracle,
  part: Part,
  subtreesFor?: (round: number) => Subtrees,
): Task {
  const { values, sets, costs } = oracle.graph;
  const weighted = costs.some((cost) => cost !== costs[0]);
  if (values > P.mostValues && sets > (weighted ? P.mostWeightedSets : P.mostValues)) {
    return yield* relaxationBound(oracle.graph, part);
  }
  if (subtreesFor) return yield* sharedRounds(oracle, part, subtreesFor);
  const dearest = costs.reduce((total, cost) => total + cost, 0);
  let tree: Tree | undefined;
  let stride = 1;
  let lastWork = WORK.turn / WORK.microsecond;
  while (!part.settled()) {
    if (tree?.graph !== oracle.graph) {
      tree = new Tree(oracle.graph, oracle);
      const best = oracle.incumbent();
      part.raise(
        Math.min(tree.rootBound(costs.reduce((total, cost, value) => total + cost * best[value], 0)), part.upper()),
      );
    }
    // A round that would leave little of the gap costs nearly as much as one that closes it.
    const closing = weighted && part.lower() + P.closing * stride >= part.upper();
    const target = closing ? part.upper() - 1 : part.lower() + stride - 1;
    const search = tree.search();
    let work = 0;
    let done = false;
    while (!done && part.lower() <= target && !part.settled()) {
      tree.limit = Math.min(target, part.upper() - 1);
      const step = search.next();
      done = step.done === true;
      work += step.value ?? 0;
      yield step.value ?? 0;
    }
    if (done) part.raise(Math.min(target < dearest ? target + 1 : Infinity, part.upper()));
    tree.undoTo(0);
    if (weighted && work < P.growth * lastWork) stride *= 2;
    lastWork = Math.max(work, lastWork);
  }
}
