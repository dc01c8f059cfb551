import { listsOf } from '../../graph/lists.js';
import { type Question, search } from './search.js';

/** A clique's vertices must add up to less than 2²⁰, and a node takes time for each vertex. */
export const MOST_VERTICES = 1024;

/** `graph` has each vertex's neighbours, once each. */
export function independentQuestion(graph: readonly ArrayLike<number>[], size: number): Question {
  return { name: 'independent', sizes: [graph.length, size], links: listsOf(graph), target: size };
}

/** An independent set of at least `size` vertices, if there is one. */
export function* independentSet(
  graph: readonly (readonly number[])[],
  size: number,
): Generator<number, number[] | undefined> {
  const reply = yield* search(independentQuestion(graph, size));
  return typeof reply === 'string' ? undefined : [...reply];
}
