/**
 * No cycle of successors may leave out a node that is not its own successor: the `check` and `prevent` of Francis and
 * Stuckey. That the successors all differ is another propagator's job.
 */
import type { Int } from '../integers/integers.js';
import type { Context } from './context.js';
import { type Inference, PRIORITY, type Propagator } from './propagator.js';

export class Circuit implements Propagator {
  readonly priority: Propagator['priority'] = PRIORITY.global;
  /** By node: its successor if that is fixed and another node, or else -1; and the path that it lies on. */
  readonly #next: Int32Array;
  readonly #paths: Int32Array;

  /** `arcs[i][j]` is the code that j follows i. */
  constructor(
    private readonly context: Context,
    private readonly successors: readonly Int[],
    private readonly arcs: readonly (readonly number[])[],
  ) {
    this.#next = new Int32Array(arcs.length);
    this.#paths = new Int32Array(arcs.length);
    context.add(this);
    arcs.forEach((row, i) => row.forEach((arc, j) => context.watchLiteral(i === j ? arc ^ 1 : arc)));
  }

  propagate(): boolean {
    const { context, successors, arcs } = this;
    const { integers, state } = context;
    const next = this.#next;
    const paths = this.#paths.fill(-1);
    const isEntered = new Uint8Array(next.length);
    context.work += next.length;
    successors.forEach((x, i) => {
      const j = integers.lb(x);
      next[i] = j !== i && state.values[arcs[i][j]] > 0 ? j : -1;
      if (next[i] >= 0) isEntered[j] = 1;
    });
    // Open paths first, from their heads. What is left lies on cycles.
    for (const entered of [0, 1]) {
      for (let head = 0; head < next.length; head++) {
        if (next[head] < 0 || paths[head] >= 0 || isEntered[head] !== entered) continue;
        let tail = head;
        for (paths[head] = head; next[tail] >= 0 && paths[next[tail]] < 0; paths[tail] = head) tail = next[tail];
        const isClosed = next[tail] === head;
        for (let node = 0; node < next.length && (isClosed || next[tail] < 0); node++) {
          if (paths[node] === head) continue;
          if (isClosed && !context.imply(arcs[node][node], 0, head, -1)) return false;
          if (isClosed || state.values[arcs[node][node]] >= 0) continue;
          if (!context.imply(arcs[tail][head] ^ 1, tail, head, node)) return false;
          break;
        }
      }
    }
    return true;
  }

  /** The path runs from `first`, to the node `kind` if `second` is a node outside it, and otherwise back to `first`. */
  explain({ kind, first, second }: Inference): void {
    const { context, successors, arcs } = this;
    if (second >= 0) context.because(arcs[second][second] ^ 1);
    let node = first;
    do {
      const next = context.lbThen(successors[node]);
      context.because(arcs[node][next]);
      node = next;
    } while (node !== (second >= 0 ? kind : first));
  }
}
