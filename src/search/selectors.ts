/**
 * One formula in which each constraint holds only if its selector does, so that one solver answers for any subset and
 * names a core. Each constraint is compiled alone: a subterm that two shared would be defined under one's selector only.
 */
import { ClauseLimitError, Cnf, type Lit } from '../../encodings/cnf.js';
import { type IntVar, orderEncode } from '../../encodings/int-var.js';
import { NValueError } from '../base/errors.js';
import type { SolverContext } from '../base/solver.js';
import { compile } from '../compile/compile.js';
import type { CompileSettings } from '../compile/settings.js';
import { isTooWide } from '../compile/width.js';
import { membersOf } from '../model/domain.js';
import { mapTerms } from '../model/kinds.js';
import { type Constraint, type Problem, range } from '../model/problem.js';
import { replaced } from '../model/term.js';
import { type Cadical, createCadical } from '../solvers/cadical.js';

/** Of some constraints: values that meet them all, or those among them that are enough to clash. */
export type Trial = { values: Float64Array } | { core: readonly number[] };

export class Selectors {
  readonly #cnf: Cnf;
  readonly #ints: IntVar[] = [];
  /** For each variable, the SAT variables that make it up. */
  readonly #blocks: Lit[][] = [];
  readonly #selectors: Lit[] = [];

  /** Undefined where the formula would be past the limit. */
  static async open(
    problem: Problem,
    settings: CompileSettings,
    { seed, stopped }: Pick<SolverContext, 'seed' | 'stopped'>,
  ): Promise<Selectors | undefined> {
    if (isTooWide(problem)) return undefined;
    const solver = await createCadical({ seed, stopped, manyCalls: true });
    try {
      return new Selectors(problem, settings, solver);
    } catch (error) {
      solver.dispose();
      if (error instanceof ClauseLimitError || (error instanceof NValueError && error.code === 'limit'))
        return undefined;
      throw error;
    }
  }

  private constructor(
    private readonly problem: Problem,
    private readonly settings: CompileSettings,
    private readonly solver: Cadical,
  ) {
    const cnf = new Cnf({ maxClauses: settings.maxClauses, meanings: false, drain: (some) => solver.add(some) });
    this.#cnf = cnf;
    problem.domains.forEach((domain, x) => {
      const first = cnf.variables + 1;
      this.#ints.push(orderEncode(cnf, problem.names[x], membersOf(domain)));
      this.#blocks.push(range(first, cnf.variables));
    });
    for (const constraint of problem.constraints) this.#selectors.push(this.#post(constraint));
  }

  /** Whether the kept constraints can hold with these. Undefined if the conflicts run out. */
  try(indexes: readonly number[], conflicts: number): Trial | undefined {
    this.#cnf.flush();
    const outcome = this.solver.solve(
      indexes.map((index) => this.#selectors[index]),
      conflicts,
    );
    if (outcome === 'unknown') return undefined;
    if (outcome === 'unsat') return { core: indexes.filter((index) => this.solver.failed(this.#selectors[index])) };
    return { values: Float64Array.from(this.#ints, (x) => x.valueIn((variable) => this.solver.isTrue(variable))) };
  }

  keep(index: number): void {
    this.#cnf.add(this.#selectors[index]);
  }

  drop(index: number): void {
    this.#cnf.add(-this.#selectors[index]);
  }

  close(): void {
    this.solver.dispose();
  }

  #post(constraint: Constraint): Lit {
    const cnf = this.#cnf;
    const { alone, scope } = isolated(this.problem, constraint);
    const own = new Cnf({ maxClauses: this.settings.maxClauses, meanings: false });
    const { firstClauses } = compile(alone, this.settings, own);
    // Its first variables and clauses are those of its scope's domains, which the whole formula already has.
    const outer = [0, ...scope.flatMap((x) => this.#blocks[x])];
    while (outer.length <= own.variables) outer.push(cnf.newVar());
    const selector = cnf.newVar();
    let clause = [-selector];
    let index = 0;
    for (const literal of own.literals()) {
      if (literal !== 0) {
        clause.push(literal > 0 ? outer[literal] : -outer[-literal]);
        continue;
      }
      if (index >= firstClauses[0]) cnf.addClause(clause);
      clause = [-selector];
      index++;
    }
    return selector;
  }
}

/** The constraint as a problem over its own variables, which are `scope` in the whole. */
function isolated({ names, domains, labels }: Problem, constraint: Constraint): { alone: Problem; scope: number[] } {
  const places = new Map<number, number>();
  const placeOf = (x: number): number => places.get(x) ?? places.set(x, places.size).get(x)!;
  const renumbered = mapTerms(constraint, (term) => replaced(term, placeOf));
  const scope = [...places.keys()];
  return {
    alone: {
      names: scope.map((x) => names[x]),
      domains: scope.map((x) => domains[x]),
      labels,
      constraints: [renumbered],
    },
    scope,
  };
}
