/**
 * Large neighbourhood search (Shaw, 1998): all but a part of the incumbent is held, and that part is searched exactly,
 * within a budget. Parts grow while their searches end within it, and shrink when one does not.
 */
import { parameters } from '../base/parameters.js';
import type { Task } from './task.js';

/** In whatever unit the caller measures a neighbourhood. */
export interface Sizes {
  first: number;
  least: number;
  most: number;
}

export class Neighbourhoods {
  #size: number;

  /** `explore` searches one neighbourhood, and tells whether it got to the end. */
  constructor(
    private readonly sizes: Sizes,
    private readonly explore: (size: number) => Task<boolean>,
  ) {
    this.#size = sizes.first;
  }

  *search(count: number = Infinity): Task {
    const { least, most } = this.sizes;
    const { adaptation } = parameters.optimise;
    for (let i = 0; i < count; i++) {
      const ended = yield* this.explore(this.#size);
      this.#size = ended ? Math.min(this.#size * adaptation, most) : Math.max(this.#size / adaptation, least);
    }
  }
}
