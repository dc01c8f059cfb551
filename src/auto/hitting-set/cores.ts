/** Core-guided search on a hitting set, and the cores that its shape gives for free. */
import type { Lit } from '../../../encodings/cnf.js';
import { listOf } from '../../graph/lists.js';
import type { Task } from '../../optimise/task.js';
import type { Part } from '../schedule/board.js';
import { Cores } from '../../optimise/cores.js';
import type { Tools } from '../schedule/portfolio.js';
import { costOfCover, type Hypergraph } from './hypergraph.js';
import { packingOf } from './packing.js';

/** `used` has a literal for each value, which is a penalty. Sets of unequal costs make poor cores, and are left out. */
export function takeFreeCores(cores: Cores, graph: Hypergraph, used: readonly Lit[]): void {
  if (graph.costs.some((cost) => cost !== graph.costs[0])) return;
  const literalsOf = (values: Iterable<number>): Lit[] => Array.from(values, (v) => used[v]);
  const { cliques, sets } = packingOf(graph);
  for (const clique of cliques) cores.takeClique(literalsOf(clique));
  for (const set of sets) cores.take(literalsOf(set));
}

/** Every set demands one value. */
export function* coreGuided(graph: Hypergraph, part: Part, tools: Tools): Task {
  // Most calls are short, and simplifying between them costs more than it saves.
  const solver = tools.cadical({ inprocessing: false });
  const { cnf } = solver;
  const used = Array.from({ length: graph.values }, () => cnf.newVar());
  for (let set = 0; set < graph.sets; set++) cnf.addClause(Array.from(listOf(graph.members, set), (v) => used[v]));
  const cores = new Cores(solver);
  used.forEach((literal, v) => cores.add(literal, graph.costs[v]));
  takeFreeCores(cores, graph, used);
  yield* cores.search(part, () => {
    const cover = used.map((literal) => Number(solver.holds(literal)));
    part.offer(costOfCover(graph, cover), cover);
  });
}
