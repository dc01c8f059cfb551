/**
 * The hitting set inside a model with side constraints. Every variable needs one of its values, and variables that must
 * differ need as many as they are. Its methods run as they do with no side constraints, and the SAT solver is their
 * feasibility oracle: with the other values banned it finds a solution, or a core, which is one more set (implicit
 * hitting sets: Moreno-Centeno and Karp, 2013).
 */
import { parameters } from '../../base/parameters.js';
import { listOf, listsOf } from '../../graph/lists.js';
import type { Task } from '../../optimise/task.js';
import { minimised } from '../../optimise/cores.js';
import { branchAndBound } from '../hitting-set/branch-and-bound.js';
import { greedyCover, type Hypergraph, hypergraphOf } from '../hitting-set/hypergraph.js';
import type { FeasibilityOracle, Verdict } from '../hitting-set/oracle.js';
import { rowWeighting, walkFading } from '../hitting-set/row-weighting.js';
import { capped, type Part } from '../schedule/board.js';
import type { Tools } from '../schedule/portfolio.js';
import { together } from '../schedule/share.js';
import { Formula } from './formula.js';
import type { General } from './general.js';

const P = parameters.formula;

class SolverOracle implements FeasibilityOracle {
  doubts: number = 0;
  #graph: Hypergraph;
  #refusals: number[][] = [];
  readonly #formula: Formula;

  constructor(
    private readonly data: General,
    private readonly part: Part,
    private readonly tools: Tools,
  ) {
    this.#graph = data.sets!;
    this.#formula = new Formula(data, part, tools);
  }

  get graph(): Hypergraph {
    if (this.#refusals.length === 0) return this.#graph;
    const { sets, members, costs, demands } = this.#graph;
    const known = Array.from({ length: sets }, (_, set) => listOf(members, set));
    const allDemands = new Int32Array(sets + this.#refusals.length).fill(1);
    allDemands.set(demands);
    this.#graph = hypergraphOf(listsOf([...known, ...this.#refusals]), costs, allDemands);
    this.#refusals = [];
    return this.#graph;
  }

  incumbent(): ArrayLike<number> {
    if (this.part.upper() === Infinity) return greedyCover(this.graph);
    const best = this.part.incumbent();
    const used = new Set(this.data.counted!.vars.map((x) => best[x]));
    return this.#formula.axis.map((value) => Number(used.has(value)));
  }

  *submit(cover: Uint8Array): Generator<number, Verdict> {
    const { solver, used } = this.#formula;
    const banned = used.filter((_, value) => cover[value] === 0).map((literal) => -literal);
    const outcome = yield* this.#formula.solve(banned, P.oracleConflicts);
    const core = outcome === 'unsat' ? yield* minimised(solver, solver.core) : undefined;
    if (core?.length === 0) this.part.raise(Infinity);
    // The used literals are numbered in a row.
    const refusal = core?.map((literal) => -literal - used[0]);
    if (refusal?.length) this.#refusals.push(refusal);
    if (outcome !== 'sat') {
      this.doubts++;
      this.tools.setback();
    }
    if (refusal) yield this.#graph.members.items.length / 20;
    return refusal ?? (outcome === 'unknown' ? outcome : 'accepted');
  }
}

export function* implicitHittingSet(data: General, whole: Part, tools: Tools): Task {
  const oracle = new SolverOracle(data, whole, tools);
  const part = capped(whole, data.most);
  const walk = rowWeighting(oracle, part, tools);
  for (const work of together(part, [walk, walkFading(data.sets!)], [branchAndBound(oracle, part)])) {
    yield work;
    if (oracle.doubts > P.mostDoubts) return;
  }
}
