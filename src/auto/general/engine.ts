/** The lazy clause generation engine as methods. They apply to any model, at any width. */
import type { Lit } from '../../../encodings/cnf.js';
import { parameters } from '../../base/parameters.js';
import { valuePrecedence } from '../../compile/precedence.js';
import { Objective } from '../../engine/search/objective.js';
import { Solver } from '../../engine/solver.js';
import { call, type Term } from '../../model/term.js';
import { satUnsat, searchBounds } from '../../optimise/bounds.js';
import { Cores } from '../../optimise/cores.js';
import { Neighbourhoods } from '../../optimise/neighbourhoods.js';
import { IDLE, type Task } from '../../optimise/task.js';
import { capped, type Part } from '../schedule/board.js';
import type { Tools } from '../schedule/portfolio.js';
import { costOfSolution, type General } from './general.js';
import { Vicinity } from './vicinity.js';

const P = parameters.engine;

/** The term that a part minimises. */
function costTerm({ problem: { objective }, counted }: General): Term {
  if (!counted) return objective!.sense === 'minimize' ? objective!.term : call('neg', [objective!.term]);
  return { op: 'nvalues', args: counted.vars, except: counted.except, table: counted.weights };
}

/** A part in a solver of its own. Its clauses allow only solutions that beat the incumbent, so its bounds go no higher. */
class Search {
  readonly solver: Solver;
  readonly bounds: Part;
  objective!: Objective;
  /** The cost of the solution that the solver searches near. */
  #followed: number = Infinity;

  constructor(
    private readonly data: General,
    private readonly part: Part,
    { random, meter }: Tools,
  ) {
    this.solver = new Solver(
      { ...data.problem, objective: { sense: 'minimize', term: costTerm(data) } },
      random.below(2 ** 30),
    );
    this.bounds = capped(part, data.most);
    meter({ cnf: this.solver.cnf, solver: { stats: () => this.solver.stats(), dispose: () => {} } });
  }

  *load(breaksSymmetry: boolean = true, forCores: boolean = false): Task {
    const { solver, data } = this;
    const { integers, variables } = solver;
    yield* solver.load();
    solver.posting.rows.counts.inParts = forCores;
    this.objective = new Objective(solver);
    const ordered = breaksSymmetry ? data.precedence?.map((x) => variables[x]) : undefined;
    if (ordered?.every((x) => integers.isEager(x)))
      valuePrecedence(
        solver.cnf,
        ordered.map((x) => integers.valuesOf(x).map((value) => integers.eq(x, value))),
      );
  }

  /** Assumptions that these variables have these values. */
  holding(xs: Iterable<number>, values: Float64Array): Lit[][] {
    const { integers, variables } = this.solver;
    this.solver.rest();
    return Array.from(xs, (x) => [integers.ge(variables[x], values[x]), integers.le(variables[x], values[x])]);
  }

  /** Searches near another method's incumbent, and allows only what beats it. */
  *catchUp(): Task {
    const { solver, part, objective } = this;
    if (part.upper() < this.#followed) {
      this.#followed = part.upper();
      const incumbent = part.incumbent();
      solver.brancher.aimAt(incumbent);
      yield* solver.solve(this.holding(incumbent.keys(), incumbent).flat(), P.lnsConflicts);
    }
    solver.cnf.add(objective.atMost(Math.min(part.upper() - 1, this.data.most)));
  }

  /** After `sat`. Returns its cost. */
  offer(): number {
    const { values } = this.solver;
    const cost = costOfSolution(this.data, values);
    this.#followed = Math.min(this.#followed, cost);
    this.part.offer(cost, values);
    return cost;
  }
}

/** SAT–UNSAT search. */
export function* engineSearch(data: General, part: Part, tools: Tools): Task {
  const search = new Search(data, part, tools);
  yield* search.load();
  const { solver, objective, bounds } = search;
  if (data.problem.keepsToSearch) solver.brancher.mode = 'phases';
  yield* searchBounds(bounds, satUnsat(), function* (target) {
    yield* search.catchUp();
    const outcome = yield* solver.solve([objective.atMost(target)], P.conflicts);
    if (outcome === 'sat') search.offer();
    bounds.raise(
      outcome === 'unsat' && solver.core.length === 0 ? bounds.upper() : Math.min(objective.least, bounds.upper()),
    );
    return outcome;
  });
}

export function* engineCores(data: General, part: Part, tools: Tools): Task {
  const search = new Search(data, part, tools);
  yield* search.load(true, true);
  const { solver, objective, bounds } = search;
  solver.brancher.mode = 'activity';
  const cores: Cores = new Cores(solver, 0, ({ literal }, present) => present || objective.paid(cores, literal));
  if (data.counted?.vars.some((x) => !solver.integers.isEager(solver.variables[x]))) cores.minimisingConflicts = 0;
  objective.penalise(cores);
  yield* cores.search(bounds, () => search.offer());
}

/** Large neighbourhood search. Where the variables that are held forbid any gain, those to blame are set free too. */
export function* engineNeighbourhoods(data: General, part: Part, tools: Tools): Task {
  while (part.upper() === Infinity) yield IDLE;
  const search = new Search(data, part, tools);
  yield* search.load(false);
  const { solver, objective } = search;
  const vicinity = new Vicinity(data.problem, tools.random);
  solver.brancher.mode = 'activity';
  let [current, cost] = [part.incumbent(), part.upper()];
  const sizes = { first: P.lnsFirst, least: P.lnsLeast, most: 1 };
  yield* new Neighbourhoods(sizes, function* (share) {
    if (part.upper() < cost) [current, cost] = [part.incumbent(), part.upper()];
    yield* search.catchUp();
    let held = search.holding(vicinity.held(current, share), current);
    for (let releases = 0; ; releases++) {
      const outcome = yield* solver.solve([objective.atMost(cost - 1), ...held.flat()], P.lnsConflicts);
      if (outcome === 'sat') [current, cost] = [solver.values, search.offer()];
      if (outcome !== 'unsat' || releases === P.lnsReleases) return outcome !== 'unknown';
      const core = new Set(solver.core);
      const blamed = held.filter((literals) => literals.some((literal) => core.has(literal)));
      if (blamed.length === 0) search.bounds.raise(cost);
      const freed = new Set(blamed.filter(() => blamed.length <= 2 || tools.random.next() < share));
      held = held.filter((literals) => !freed.has(literals));
    }
  }).search();
}
