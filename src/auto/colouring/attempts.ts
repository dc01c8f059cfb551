import type { Task } from '../../optimise/task.js';
import type { Part } from '../schedule/board.js';
import { colourCount, withoutGaps } from './graph.js';

/** A search for a colouring with k colours. It returns one, or that there is none, or that it cannot tell. */
export type Attempt = Generator<number, ArrayLike<number> | 'none' | 'unknown'>;

/**
 * Makes one attempt after another, each at the count that `next` names, until the bounds meet or an attempt cannot tell.
 * An attempt is dropped once other methods have answered its question.
 */
export function* attempts(part: Part, next: () => number, attempt: (k: number) => Attempt): Task {
  for (let k = next(); !part.settled(); k = next()) {
    const search = attempt(k);
    while (part.lower() <= k && k < part.upper()) {
      const { done, value } = search.next();
      if (!done) yield value;
      else if (value === 'unknown') return;
      else if (value === 'none') part.raise(k + 1);
      else {
        const colours = withoutGaps(value);
        part.offer(colourCount(colours), colours);
      }
    }
  }
}
