/** Breadth-first search in a hitting set, at a cost that depends only on what it reaches. */
import type { Hypergraph } from './hypergraph.js';

export class Balls {
  /** By value and by set, the last ball that reached it. */
  readonly #valueBalls: Int32Array;
  readonly #setBalls: Int32Array;
  #balls: number = 0;

  constructor(private readonly graph: Hypergraph) {
    this.#valueBalls = new Int32Array(graph.values);
    this.#setBalls = new Int32Array(graph.sets);
  }

  /** About `size` values, nearest first, by paths within the region. */
  around(centre: number, size: number, region?: ReadonlySet<number>): number[] {
    const { members, hits } = this.graph;
    const ball = [centre];
    this.#balls++;
    this.#valueBalls[centre] = this.#balls;
    for (const value of ball) {
      for (let h = hits.starts[value]; h < hits.starts[value + 1]; h++) {
        const set = hits.items[h];
        if (ball.length >= size) return ball;
        if (this.#setBalls[set] === this.#balls) continue;
        this.#setBalls[set] = this.#balls;
        for (let i = members.starts[set]; i < members.starts[set + 1]; i++) {
          const other = members.items[i];
          if (this.#valueBalls[other] !== this.#balls && (!region || region.has(other))) ball.push(other);
          this.#valueBalls[other] = this.#balls;
        }
      }
    }
    return ball;
  }
}
