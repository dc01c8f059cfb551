/**
 * Core-guided search (optimise/cores.ts) for a sparse hitting set whose values all cost 1. The last cores are hard in
 * proportion to how far the earlier ones sprawl. So it starts from many disjoint sets, and then assumes only what lies
 * within a ball of the graph. Balls grow once none holds a core, until one is the whole part. The best cover
 * keeps nearly all the assumptions, so every long call searches near it.
 */
import type { Lit } from '../../../encodings/cnf.js';
import { parameters } from '../../base/parameters.js';
import type { Random } from '../../base/random.js';
import type { Outcome } from '../../base/solver.js';
import { listOf } from '../../graph/lists.js';
import type { Task } from '../../optimise/task.js';
import { Cores, minimised, type Penalty } from '../../optimise/cores.js';
import type { Part } from '../schedule/board.js';
import type { Tools } from '../schedule/portfolio.js';
import { Balls } from './balls.js';
import { ConeSolver } from './cone-solver.js';
import { costOfCover, type Hypergraph, isPlain } from './hypergraph.js';
import { annealed, packingOf } from './packing.js';

const P = parameters.localCores;

/** Microseconds for each value of a ball. */
const BALL_COST = 0.5;

function shuffled<T>(items: Iterable<T>, random: Random): T[] {
  const all = [...items];
  for (let i = all.length - 1; i > 0; i--) {
    const j = random.below(i + 1);
    [all[i], all[j]] = [all[j], all[i]];
  }
  return all;
}

class Search {
  private readonly solver: ConeSolver;
  /** A penalty is a value, "all of a clique" or "at least k of a core", and its scope is the values that it depends on. */
  readonly #cores: Cores;
  /** The cost of the solver's guide. */
  #upper: number = Infinity;
  /** By value, the penalties that depend on it. */
  readonly #above: Penalty[][];
  readonly #balls: Balls;

  /** Value v is variable v + 1. */
  constructor(
    private readonly graph: Hypergraph,
    private readonly part: Part,
    private readonly tools: Tools,
  ) {
    this.solver = new ConeSolver(tools.maxClauses);
    const { cnf } = this.solver;
    this.#above = Array.from({ length: graph.values }, () => []);
    this.#balls = new Balls(graph);
    this.#cores = new Cores(this.solver, 0, (penalty, present) => {
      for (const v of penalty.scope) {
        if (present) this.#above[v].push(penalty);
        else this.#above[v].splice(this.#above[v].indexOf(penalty), 1);
      }
    });
    for (let v = 0; v < graph.values; v++) this.#cores.add(cnf.newVar(), 1, [v]);
    for (let set = 0; set < graph.sets; set++) cnf.addClause(listOf(graph.members, set).map((v) => v + 1));
  }

  *run(): Task {
    const { graph, tools } = this;
    const { cliques, sets } = yield* annealed(graph, packingOf(graph), tools.random);
    for (const clique of cliques)
      this.#cores.takeClique(
        clique.map((v) => v + 1),
        clique,
      );
    for (const set of sets) this.#take(set.map((v) => -v - 1));
    this.part.raise(this.#cores.lower);
    this.#cores.relax();
    for (let size = P.firstBall; this.#isWorthTrying(size); size *= P.ballGrowth) {
      let centres = [...Array(graph.values).keys()];
      for (let conflicts = P.ballConflicts; centres.length > 0 && this.#isWorthTrying(size);) {
        const stuck = yield* this.#tryBalls(centres, size, conflicts);
        centres = this.#cores.relax();
        if (centres.length === 0) conflicts *= 2;
        if (conflicts <= P.conflictsPerValue * size) centres = centres.concat(stuck);
      }
      if (size > P.mendAfterBall) yield* this.#mend();
    }
    for (;;) {
      const outcome = yield* this.#solve(this.#assumptions(), P.ballConflicts);
      if (outcome === 'unsat') yield* this.#takeCore();
      if (outcome === 'sat') this.#offerModel();
      if (outcome !== 'unsat') this.#cores.relax();
    }
  }

  #offerModel(): void {
    const cover = Array.from({ length: this.graph.values }, (_, v) => Number(this.solver.isTrue(v + 1)));
    this.part.offer(costOfCover(this.graph, cover), cover);
  }

  /**
   * The gap is the number of penalties that the best cover pays. A cover that is spared one of them and pays no new one is
   * better, even if it differs over a wider region than a local search can cross.
   */
  *#mend(): Task {
    const { part, solver } = this;
    const all = this.#assumptions();
    const tried = new Set<Lit>();
    while (part.upper() - this.#cores.lower <= P.mendWithinGap) {
      this.#followBest();
      const broken = solver.brokenByGuide(all);
      const spared = broken.find((literal) => !tried.has(literal));
      if (spared === undefined) return;
      tried.add(spared);
      const assumed = all.flatMap((literal) =>
        literal === spared || !broken.includes(literal) ? [literal] : this.#noWorse(this.#penalty(literal)),
      );
      if ((yield* solver.solve(assumed, P.ballConflicts)) === 'sat') this.#offerModel();
    }
  }

  /** The assumption, if one is needed, that a count which the best cover breaks gets no higher. */
  #noWorse({ count }: Penalty): Lit[] {
    if (!count) return [];
    for (let k = count.k + 1; k <= count.sum.size; k++) {
      const assumption = -count.sum.atLeast(k);
      if (this.solver.brokenByGuide([assumption]).length === 0) return [assumption];
    }
    return [];
  }

  #followBest(): void {
    if (this.part.upper() >= this.#upper) return;
    this.#upper = this.part.upper();
    this.solver.guide = this.part.incumbent();
  }

  /** How far the last core sprawls does not matter, and one long call finds it sooner than many that overlap. */
  #isWorthTrying(size: number): boolean {
    return size < this.graph.values && (size <= P.largestForLast || this.#cores.lower + 1 < this.part.upper());
  }

  /** A core counts as soon as it is known to exist, which may settle the part before any time goes on minimising it. */
  *#solve(assumed: readonly Lit[], conflicts: number): Generator<number, Outcome> {
    this.#followBest();
    const outcome = yield* this.solver.solve(assumed, conflicts);
    if (outcome === 'unsat') this.part.raise(this.#cores.lower + 1);
    return outcome;
  }

  /** Takes disjoint cores from balls around the centres. Returns those whose balls were too hard. */
  *#tryBalls(centres: readonly number[], size: number, conflicts: number): Generator<number, number[]> {
    const covered = new Set<number>();
    const stuck: number[] = [];
    for (const centre of shuffled(centres, this.tools.random)) {
      if (covered.has(centre) || !this.#isWorthTrying(size)) continue;
      const ball = this.#balls.around(centre, size);
      for (let i = 0; i < P.middle * ball.length; i++) covered.add(ball[i]);
      yield BALL_COST * ball.length;
      let assumed = this.#within(ball);
      let outcome = yield* this.#solve(assumed, conflicts);
      while (outcome === 'unsat') {
        yield* this.#takeCore();
        assumed = assumed.filter((literal) => this.#cores.penalties.has(-literal));
        outcome = yield* this.#solve(assumed, conflicts);
      }
      if (outcome === 'unknown') stuck.push(centre);
    }
    return stuck;
  }

  #within(ball: readonly number[]): Lit[] {
    const shared = new Map<Penalty, number>();
    for (const v of ball) for (const penalty of this.#above[v]) shared.set(penalty, (shared.get(penalty) ?? 0) + 1);
    const assumed: Lit[] = [];
    for (const [{ literal, scope }, count] of shared) if (count >= P.inside * scope.length) assumed.push(-literal);
    return assumed;
  }

  #assumptions(): Lit[] {
    return Array.from(this.#cores.penalties.keys(), (literal) => -literal);
  }

  #penalty(assumption: Lit): Penalty {
    return this.#cores.penalties.get(-assumption)!;
  }

  /** After `unsat`. It tries first to do without the penalties that reach furthest. */
  *#takeCore(): Task {
    const reach = (literal: Lit): number => this.#penalty(literal).scope.length;
    const byReach = (core: readonly Lit[]): Lit[] =>
      shuffled(core, this.tools.random).sort((a, b) => reach(a) - reach(b));
    this.#take(yield* minimised(this.solver, this.solver.core, P.minimisingConflicts, byReach));
  }

  #take(core: readonly Lit[]): void {
    const penalties = core.map((assumption) => this.#penalty(assumption));
    const region = new Set(penalties.flatMap(({ scope }) => scope));
    this.#cores.take(
      this.#bisected(penalties, region).map(({ literal }) => literal),
      [...region],
    );
  }

  /** In an order whose halves, and their halves, each lie together, since a counter's inner sums are of those. */
  #bisected(penalties: Penalty[], region: ReadonlySet<number>): Penalty[] {
    if (
      penalties.length <= 2 ||
      penalties.length > parameters.optimise.largestMinimised ||
      region.size === penalties.length
    )
      return penalties;
    const own = new Set(penalties.flatMap(({ scope }) => scope));
    const end = this.#balls.around(penalties[0].scope[0], Infinity, region).findLast((v) => own.has(v))!;
    const ranks = new Map(this.#balls.around(end, Infinity, region).map((v, rank) => [v, rank]));
    const sorted = penalties
      .map((penalty) => ({
        penalty,
        rank: penalty.scope.reduce((sum, v) => sum + (ranks.get(v) ?? region.size), 0) / penalty.scope.length,
      }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ penalty }) => penalty);
    const middle = sorted.length >> 1;
    return [...this.#bisected(sorted.slice(0, middle), region), ...this.#bisected(sorted.slice(middle), region)];
  }
}

export function isLocal(graph: Hypergraph): boolean {
  return graph.members.items.length <= P.largestMeanSet * graph.sets && isPlain(graph);
}

export function* localCores(graph: Hypergraph, part: Part, tools: Tools): Task {
  yield* new Search(graph, part, tools).run();
}

/**
 * How far a search gets depends much on the luck of its early cores, so this one starts afresh whenever it has long not
 * led.
 */
export function* restartedCores(graph: Hypergraph, part: Part, tools: Tools): Task {
  for (let allowed = P.firstRestart; ; allowed *= P.restartGrowth) {
    let done = 0;
    const raise = (bound: number): void => {
      if (bound > part.lower()) done = 0;
      part.raise(bound);
    };
    for (const work of localCores(graph, { ...part, raise }, tools)) {
      yield work;
      done += work;
      if (done > allowed) break;
    }
  }
}
