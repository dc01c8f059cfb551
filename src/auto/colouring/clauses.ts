/**
 * Asks CaDiCaL whether the lower bound's number of colours will do. Renaming colours changes nothing, so the clique takes
 * the first ones, and the others first appear in order. A vertex has a literal for each colour that the clique leaves it,
 * which the edges use, and one for "some later colour", over which conflicts make far better clauses.
 */
import { type Cnf, FALSE, TRUE } from '../../../encodings/cnf.js';
import { parameters } from '../../base/parameters.js';
import { valuePrecedence } from '../../compile/precedence.js';
import type { Task } from '../../optimise/task.js';
import { type Answer, atLowerBound, searchBounds } from '../../optimise/bounds.js';
import type { Part } from '../schedule/board.js';
import type { Tools } from '../schedule/portfolio.js';
import { type Colouring, offerColouring } from './graph.js';

const P = parameters.colouring;

/** Clauses for each vertex and colour, beside the edges': four for the order, and two for value precedence. */
const CLAUSES_PER_CHOICE = 6;
/** Work to make a clause and load it. */
const MICROSECONDS_PER_CLAUSE = 0.3;

/** By colour, the literal that says that a vertex has it. Exactly one of `choices` holds. */
function oneOf(cnf: Cnf, choices: readonly number[], k: number): Int32Array {
  const is = new Int32Array(k).fill(FALSE);
  let reached = TRUE;
  choices.forEach((colour, i) => {
    const passed = i === choices.length - 1 ? FALSE : cnf.newVar();
    is[colour] = reached === TRUE ? -passed : passed === FALSE ? reached : cnf.newVar();
    if (reached !== TRUE && passed !== FALSE) {
      cnf.add(-passed, reached);
      cnf.add(-reached, passed, is[colour]);
      cnf.add(-is[colour], reached);
      cnf.add(-is[colour], -passed);
    }
    reached = passed;
  });
  return is;
}

function* ask({ graph, clique }: Colouring, k: number, part: Part, tools: Tools): Task<Answer> {
  const most = k > clique + P.looseColours ? Math.min(P.looseClauses, tools.maxClauses) : tools.maxClauses;
  const palette = Array.from({ length: k }, (_, colour) => colour);
  const choices: number[][] = palette.slice(0, clique).map((colour) => [colour]);
  let clauses = 0;
  for (let v = clique; v < graph.length; v++) {
    const taken = new Set(graph[v].filter((near) => near < clique));
    choices[v] = palette.filter((colour) => !taken.has(colour));
    if (choices[v].length === 0) return 'unsat';
    clauses += CLAUSES_PER_CHOICE * choices[v].length;
    for (const near of graph[v])
      if (near >= clique && near < v) clauses += Math.min(choices[v].length, choices[near].length);
    if (clauses > most) return 'stop';
  }

  const solver = tools.cadical();
  const { cnf } = solver;
  const is = choices.map((list) => oneOf(cnf, list, k));
  for (let v = clique; v < graph.length; v++) {
    const before = cnf.clauses;
    for (const near of graph[v])
      if (near >= clique && near < v) for (const colour of choices[v]) cnf.add(-is[v][colour], -is[near][colour]);
    yield MICROSECONDS_PER_CLAUSE * (cnf.clauses - before);
  }
  valuePrecedence(
    cnf,
    is.slice(clique).map((row) => [...row.subarray(clique)]),
  );
  for (;;) {
    const outcome = yield* solver.solve([], P.conflicts);
    if (outcome === 'unsat') return 'unsat';
    if (outcome === 'sat') break;
  }
  return offerColouring(
    part,
    choices.map((list, v) => list.find((colour) => solver.holds(is[v][colour]))!),
  );
}

export function colourBySat(colouring: Colouring, part: Part, tools: Tools): Task {
  return searchBounds(part, atLowerBound, (k) => ask(colouring, k, part, tools));
}
