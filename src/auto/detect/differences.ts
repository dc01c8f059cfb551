/** Which variables must differ, and what follows from that for the number of values. */
import { parameters } from '../../base/parameters.js';
import { functionOf } from '../../compile/terms/operators.js';
import type { Graph } from '../../graph/graph.js';
import { among, type Domain, intersection, isWide, membersOf } from '../../model/domain.js';
import type { Constraint, Problem } from '../../model/problem.js';
import { isCall, replaced, type Term, variablesOf } from '../../model/term.js';
import { meeting } from '../../model/unary.js';

/** Edges. One wide allDifferent makes quadratically many, so this bounds the memory. */
const MOST_EDGES = 5_000_000;

const arePlain = (terms: readonly Term[]): terms is number[] => terms.every((term) => typeof term === 'number');

/** The variables of a constraint that says no more than that they all differ. */
export function justDifferent(constraint: Constraint): readonly number[] | undefined {
  let terms: readonly Term[] | undefined;
  if (constraint.type === 'allDifferent' && !constraint.except?.length) terms = constraint.vars;
  if (constraint.type === 'notAllEqual' && constraint.vars.length === 2) terms = constraint.vars;
  if (constraint.type === 'expression' && isCall(constraint.term) && constraint.term.op === 'ne')
    terms = constraint.term.args;
  return terms && arePlain(terms) && new Set(terms).size === terms.length ? terms : undefined;
}

/** Variables that the constraint lets no two of be equal, whatever else it says. */
function mustDiffer(
  constraint: Constraint,
  domains: readonly Domain[],
  diagonals: Map<object, Set<number | '*'>>,
): readonly number[] | undefined {
  if (constraint.type === 'expression') {
    const scope = [...variablesOf(constraint.term)];
    if (scope.length !== 2) return undefined;
    const [x, y] = scope;
    const both = intersection(domains[x], domains[y]);
    const equal =
      both.size > parameters.detect.fewValues
        ? meeting(
            replaced(constraint.term, () => x),
            x,
            both,
          )
        : undefined;
    if (equal || isWide(both)) return equal?.size === 0 ? scope : undefined;
    const truth = functionOf(constraint.term, x);
    return truth && !membersOf(both).some((value) => truth(value, value) === 1) ? scope : undefined;
  }
  if (constraint.type !== 'table') return undefined;
  const { vars, tuples, allowed } = constraint;
  if (vars.length !== 2 || !arePlain(vars) || vars[0] === vars[1]) return undefined;
  if (!diagonals.has(tuples))
    diagonals.set(tuples, new Set(tuples.flatMap(([a, b]) => (a === '*' ? [b] : b === '*' || a === b ? [a] : []))));
  const diagonal = diagonals.get(tuples)!;
  const both = intersection(domains[vars[0]], domains[vars[1]]);
  const listed = diagonal.has('*') ? both : among(both, diagonal as Set<number>);
  return listed.size === (allowed ? 0 : both.size) ? vars : undefined;
}

/** Over the positions in `vars`. Undefined if it would be too large to hold. */
export function differenceGraph(
  { domains }: Problem,
  constraints: readonly Constraint[],
  vars: readonly number[],
): Graph | undefined {
  const places = new Int32Array(domains.length).fill(-1);
  vars.forEach((x, place) => (places[x] = place));
  const neighbours = vars.map((): number[] => []);
  const diagonals = new Map<object, Set<number | '*'>>();
  let edges = 0;
  for (const constraint of constraints) {
    const differing = justDifferent(constraint) ?? mustDiffer(constraint, domains, diagonals) ?? [];
    const clique = differing.map((x) => places[x]).filter((place) => place >= 0);
    edges += (clique.length * (clique.length - 1)) / 2;
    if (edges > MOST_EDGES) return undefined;
    for (const a of clique) for (const b of clique) if (a !== b) neighbours[a].push(b);
  }
  // Transposing sorts the lists, and so brings an edge's repeats together.
  const graph = vars.map((): number[] => []);
  neighbours.forEach((list, v) => {
    for (const near of list) if (graph[near].at(-1) !== v) graph[near].push(v);
  });
  return graph;
}
