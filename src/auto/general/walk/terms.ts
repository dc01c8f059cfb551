/** Terms as nodes, and conditions as penalties: 0 where they hold, and otherwise more the further they are from holding. */
import { atOrAbove, atOrBelow, type Domain } from '../../../model/domain.js';
import { evaluate } from '../../../model/evaluate.js';
import { linearOf } from '../../../model/kinds.js';
import type { ComparisonOp, Problem } from '../../../model/problem.js';
import { type Call, call, constant, isCall, isConstant, type Term, weightedSum } from '../../../model/term.js';
import type { Graph, Node } from './graph.js';

/** By how much `left - right` misses each comparison. */
const EXCESS: Record<ComparisonOp, (slack: number) => number> = {
  le: (slack) => Math.max(slack, 0),
  lt: (slack) => Math.max(slack + 1, 0),
  ge: (slack) => Math.max(-slack, 0),
  gt: (slack) => Math.max(1 - slack, 0),
  eq: (slack) => Math.abs(slack),
  ne: (slack) => Number(slack === 0),
};
const OPPOSITE = { le: 'gt', lt: 'ge', ge: 'lt', gt: 'le', eq: 'ne', ne: 'eq' } as const;
const AROUND_ZERO = { breakpoints: (): number[] => [-1, 0, 1] };
/** A move is taken to cross one of this many parts of a domain. */
const STRIDES = 8;

const isComparison = (term: Call): term is Call & { op: ComparisonOp } => term.op in EXCESS && term.args.length === 2;

export const penaltyOf = (excess: number, grain: number): number =>
  excess === 0 ? 0 : 1 + (excess / (grain || 1) || 0);

export function nearest(domain: Domain, value: number): number {
  const [below, above] = [atOrBelow(domain, value), atOrAbove(domain, value)];
  return value - below < above - value ? below : above;
}

export function weightsOf(
  { except, table }: Pick<Call, 'except' | 'table'>,
  otherwise: number = table ? 0 : 1,
): (value: number) => number {
  const excepted = new Set(except);
  return (value) => (excepted.has(value) ? 0 : (table?.get(value) ?? otherwise));
}

/** Each equation defines a variable of weight ±1 that no other has defined: the one that it names, or else the widest. */
function definitionsIn({ constraints, domains }: Problem): Map<number, Term> {
  const definitions = new Map<number, Term>();
  for (const constraint of constraints) {
    if (constraint.type === 'nvalue' && typeof constraint.count === 'number')
      definitions.set(constraint.count, { op: 'nvalues', args: constraint.vars, except: constraint.except });
    const form = linearOf(constraint);
    if (form?.op !== 'eq') continue;
    const open = [...form.weights].flatMap(([x, weight]) =>
      typeof x === 'number' && weight * weight === 1n && domains[x].size > 1 && !definitions.has(x) ? [x] : [],
    );
    if (open.length === 0) continue;
    const x =
      open.find((each) => each === constraint.defines) ??
      open.reduce((a, b) => (domains[b].size >= domains[a].size ? b : a));
    const scaled = (weight: bigint): Term => constant(Number(-weight * form.weights.get(x)!));
    const rest = [...form.weights].filter(([part]) => part !== x);
    const parts = [constant(1), ...rest.map(([part]) => part)];
    definitions.set(x, weightedSum(parts, [scaled(form.constant), ...rest.map(([, weight]) => scaled(weight))]));
  }
  return definitions;
}

export class Terms {
  /** The variables that are searched. */
  readonly leaves: Map<Node, number> = new Map();
  readonly #nodes: Map<Term, Node> = new Map();
  readonly #definitions: Map<number, Term>;

  constructor(
    readonly graph: Graph,
    readonly problem: Problem,
  ) {
    this.#definitions = definitionsIn(problem);
  }

  node(term: Term): Node {
    if (!this.#nodes.has(term)) {
      const node = isCall(term) ? this.#call(term) : isConstant(term) ? this.leaf(term.value) : this.#variable(term);
      this.#nodes.set(term, node);
    }
    return this.#nodes.get(term)!;
  }

  leaf(value: number, grain: number = 0): Node {
    return this.graph.add([], () => value, {}, grain);
  }

  /** Sums are not multiplied out, so each stays within the limit for integers, and exact. */
  sum(inputs: readonly Node[], weights: readonly number[]): Node {
    let total = NaN;
    const moving = inputs.flatMap(({ grain }, i) => (grain > 0 ? [Math.abs(weights[i]) * grain] : []));
    return this.graph.add(
      inputs,
      () => (Number.isNaN(total) ? (total = inputs.reduce((sum, { value }, i) => sum + weights[i] * value, 0)) : total),
      { changed: (slot, before, after) => void (total += weights[slot] * (after - before)), breakpoints: () => [] },
      moving.reduce((mean, grain) => mean + grain / moving.length, 0),
    );
  }

  /** What the values that are used weigh, each times the `share` for its number of takers. */
  count(
    vars: readonly Term[],
    weightOf: (value: number) => number,
    share: (takers: number) => number = Math.sign,
  ): Node {
    const inputs = vars.map((term) => this.node(term));
    const takers = new Map<number, number>();
    let total = 0;
    const take = (value: number, change: number): void => {
      const before = takers.get(value) ?? 0;
      if (before + change === 0) takers.delete(value);
      else takers.set(value, before + change);
      const growth = share(before + change) - share(before);
      if (growth !== 0) total += growth * weightOf(value);
      this.graph.work += 4;
    };
    for (const { value } of inputs) take(value, 1);
    const changed = (_: number, before: number, after: number): void => {
      take(before, -1);
      take(after, 1);
    };
    const grain = total / takers.size || 1;
    return this.graph.add(inputs, () => (takers.has(NaN) ? NaN : total), { changed }, grain);
  }

  /** 0 just where the condition has the value `truth`. */
  penalty(term: Term, truth: boolean = true): Node {
    if (isCall(term) && term.op === 'not') return this.penalty(term.args[0], !truth);
    if (isCall(term) && (term.op === 'and' || term.op === 'or' || term.op === 'imp')) {
      const parts = term.args.map((arg, i) => this.penalty(arg, term.op === 'imp' && i === 0 ? !truth : truth));
      const all = (): number => parts.reduce((total, { value }) => total + value, 0);
      const any = (): number => parts.reduce((least, { value }) => Math.min(least, value), Infinity);
      return this.#formula(parts, truth === (term.op === 'and') ? all : any);
    }
    if (!isCall(term) || !isComparison(term) || this.#flag(term))
      return this.#unary(this.node(term), (value) => Number(value !== Number(truth)));
    const slack = this.node(call('sub', term.args));
    const excess = EXCESS[truth ? term.op : OPPOSITE[term.op]];
    return this.#unary(slack, (value) => (Number.isNaN(value) ? 2 : penaltyOf(excess(value), slack.grain)));
  }

  #unary(input: Node, of: (value: number) => number): Node {
    return this.graph.add([input], () => of(input.value), AROUND_ZERO, 1);
  }

  #formula(inputs: readonly Node[], compute: () => number): Node {
    return this.graph.add(inputs, () => ((this.graph.work += inputs.length), compute()));
  }

  /** A defined variable keeps to its domain, and its equation then says how far off that is. */
  #variable(x: number): Node {
    const domain = this.problem.domains[x];
    const definition = this.#definitions.get(x);
    if (definition !== undefined) {
      this.#definitions.delete(x);
      const input = this.node(definition);
      // A definition that leads back to its variable has made that a leaf.
      return this.#nodes.get(x) ?? this.graph.add([input], () => nearest(domain, input.value || 0));
    }
    const leaf = this.leaf(nearest(domain, 0), Math.ceil((domain.max - domain.min) / STRIDES));
    if (domain.size > 1) this.leaves.set(leaf, x);
    return leaf;
  }

  #flag({ op, args: [x, y] }: Call): Node | undefined {
    const isFlag = op === 'eq' && typeof x === 'number' && isConstant(y);
    return isFlag ? this.graph.flag(this.node(x), y.value) : undefined;
  }

  #call(term: Call): Node {
    const { op, args, table } = term;
    if (op === 'add' || op === 'sub' || op === 'neg') {
      const parts = args.map((arg, i): [Term, number] => {
        const sign = op === 'neg' || (op === 'sub' && i === 1) ? -1 : 1;
        const [factor, rest] = isCall(arg) && arg.op === 'mul' && arg.args.length === 2 ? arg.args : [];
        return factor !== undefined && isConstant(factor) ? [rest!, sign * factor.value] : [arg, sign];
      });
      const inputs = parts.map(([part]) => this.node(part));
      const weights = parts.map(([, weight]) => weight);
      return this.sum(inputs, weights);
    }
    if (op === 'nvalues') return this.count(args, weightsOf(term));
    if (isComparison(term)) {
      const holds = (slack: number): number => (Number.isNaN(slack) ? NaN : Number(EXCESS[term.op](slack) === 0));
      return this.#flag(term) ?? this.#unary(this.node(call('sub', args)), holds);
    }
    const inputs = args.map((arg) => this.node(arg));
    const [a, b, c] = inputs;
    if (op === 'lookup') {
      const [amounts, keys] = [[...table!.values()], [...table!.keys()]];
      const grain = amounts.reduce((mean, amount) => mean + Math.abs(amount - amounts[0]) / amounts.length, 0) || 1;
      const compute = (): number => (Number.isNaN(a.value) ? NaN : (table!.get(a.value) ?? 0));
      return this.graph.add(inputs, compute, { breakpoints: (_, random) => [keys[random.below(keys.length)]] }, grain);
    }
    if (op === 'if') return this.#formula(inputs, () => (a.value === 1 ? b.value : a.value === 0 ? c.value : NaN));
    if (op === 'element')
      return this.graph.add(inputs, () => (a.value >= 0 ? (inputs[a.value + 1]?.value ?? NaN) : NaN));
    const local = { ...term, args: [...args.keys()] };
    const values = new Float64Array(args.length);
    return this.#formula(inputs, () => {
      this.graph.work += 2 * inputs.length + 4;
      inputs.forEach(({ value }, i) => (values[i] = value));
      return evaluate(local, values);
    });
  }
}
