/**
 * Numbers that follow from the variables, and the weighted penalties on them. A move recomputes only the nodes whose inputs
 * changed, each once, in order of depth: the invariants of Michel and Van Hentenryck's Localizer (Constraints, 2000).
 */
import type { Random } from '../../../base/random.js';

export class Node {
  /** NaN where the term has no value. */
  value: number = 0;
  /** About how far one move shifts it. Excesses are measured in this, so that a model's units do not matter. */
  grain: number = 1;
  depth: number = 0;
  queued: boolean = false;
  readonly readers: { node: Node; slot: number }[] = [];
  /** The nodes for "it has this value". A move wakes only two of them. */
  flags: Map<number, Node> | undefined = undefined;

  constructor(
    readonly inputs: readonly Node[],
    /** Gives its value, once every input has its own. */
    readonly compute: () => number,
    readonly hooks: Hooks = {},
  ) {}
}

export interface Hooks {
  /** Hears of each input's new value, before `compute`. */
  changed?(slot: number, before: number, after: number): void;
  /** Values of that input at which something changes here. By default, another input's value. */
  breakpoints?(slot: number, random: Random): number[];
  /** An input that is worth changing, where it can tell. */
  culprit?(random: Random): Node | undefined;
}

/** One thing that a solution must not do. */
export class Row {
  penalty: number = 0;
  weight: number = 1;
  /** Among the violated rows. */
  place: number = -1;

  /** `culprit` gives a node that the penalty depends on. */
  constructor(readonly culprit: (random: Random) => Node | undefined) {}
}

export class Graph {
  /** The weighted penalties, from an origin that the search may reset. */
  score: number = 0;
  /** In edges followed. */
  work: number = 0;
  size: number = 0;
  readonly violated: Row[] = [];
  /** While it is set, it hears of every change along an edge. */
  spy?: (node: Node, slot: number, before: number, after: number) => void;
  readonly #levels: Node[][] = [[]];
  #pending: number = 0;

  /** Its grain is by default the mean of those of its inputs that can move. */
  add(inputs: readonly Node[], compute: () => number, hooks?: Hooks, grain?: number): Node {
    const node = new Node(inputs, compute, hooks);
    const moving = inputs.filter((input) => input.grain > 0);
    node.grain = grain ?? moving.reduce((total, input) => total + input.grain / moving.length, 0);
    inputs.forEach((input, slot) => input.readers.push({ node, slot }));
    this.size += 1 + inputs.length;
    return this.#placed(node);
  }

  flag(input: Node, value: number): Node {
    const flags = (input.flags ??= new Map<number, Node>());
    if (!flags.has(value)) flags.set(value, this.#placed(new Node([input], () => Number(input.value === value))));
    this.size++;
    return flags.get(value)!;
  }

  penalise(row: Row, penalty: number): void {
    const { violated } = this;
    this.score += row.weight * (penalty - row.penalty);
    if (penalty > 0 && row.penalty === 0) row.place = violated.push(row) - 1;
    if (penalty === 0 && row.penalty > 0) {
      const last = violated.pop()!;
      if (last !== row) violated[(last.place = row.place)] = last;
    }
    row.penalty = penalty;
  }

  move(leaf: Node, value: number): void {
    this.#set(leaf, value);
    for (let depth = 1; this.#pending > 0; depth++) {
      for (const level = this.#levels[depth]; level.length > 0; this.#pending--) {
        const node = level.pop()!;
        node.queued = false;
        this.#set(node, node.compute());
      }
    }
  }

  #placed(node: Node): Node {
    node.depth = node.inputs.reduce((depth, input) => Math.max(depth, input.depth + 1), 0);
    this.#levels[node.depth] ??= [];
    node.value = node.compute();
    return node;
  }

  #set(node: Node, after: number): void {
    const before = node.value;
    this.work += 2;
    if (before === after) return;
    node.value = after;
    this.work += node.readers.length;
    for (const { node: reader, slot } of node.readers) {
      this.spy?.(reader, slot, before, after);
      reader.hooks.changed?.(slot, before, after);
      this.#wake(reader);
    }
    if (!node.flags) return;
    this.#wake(node.flags.get(before));
    this.#wake(node.flags.get(after));
  }

  #wake(node: Node | undefined): void {
    if (!node || node.queued) return;
    node.queued = true;
    this.#pending++;
    this.#levels[node.depth].push(node);
  }
}
