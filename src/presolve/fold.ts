/**
 * Flattening gives every subexpression a variable. This chooses those that go back to being terms, so that presolve sees
 * the model as it was written, and no total needs a literal for each of its values. The solutions stay the same: where a
 * variable's domain says more than its definition does, that becomes a constraint on the term. Compare the
 * views of Schulte and Tack (CP 2005), which stand for one variable each.
 */
import { LIMITS } from '../base/limits.js';
import { parameters } from '../base/parameters.js';
import { type Domain, filtered, inDomain, intersection, intervalOf, isInterval } from '../model/domain.js';
import { evaluate } from '../model/evaluate.js';
import { magnitudeOf, spanOf, valuesOf } from '../model/intervals.js';
import { isSum } from '../model/linear-form.js';
import { nvaluesIn, type Problem } from '../model/problem.js';
import { isCall, type Term } from '../model/term.js';
import type { Narrowing } from './bounds.js';
import { type Definition, definitionsOf, type Uses, usesOf } from './definitions.js';

/** Nodes that copies may add: so many times the model's own, and a start. Terms are walked as trees, copies and all. */
const GROWTH = { factor: 4, start: 100_000 } as const;
/** Definitions inside one another. Each is a few levels of a term, and so this stays within the limit on nesting. */
const MOST_DEPTH = 32;

/** What a variable stands for, once those before it are folded. */
interface Shape {
  nodes: number;
  depth: number;
  /** As a sum: its parts, and the product of their numbers of values. */
  parts: number;
  pairs: number;
  /** Its bounds, with no help from the domains of folded variables. */
  reach: Domain;
  /** The one variable that it reads. */
  sole?: number;
  /** Whether it reads a variable that is no output. */
  isHidden: boolean;
}

export interface Folded extends Definition {
  /** The ends of its domain that the term could pass. */
  least?: number;
  most?: number;
  isHidden: boolean;
  isLong: boolean;
}

/** By variable. It narrows the domains of `state`. */
export function fold(problem: Problem, state: Narrowing, shown: ReadonlySet<Term>): Map<number, Folded> {
  const definitions = definitionsOf(problem);
  const folder = new Folder(state, usesOf(problem, definitions), shown, problem.objective !== undefined);
  for (const definition of definitions) folder.consider(definition);
  return folder.folded;
}

class Folder {
  readonly folded: Map<number, Folded> = new Map();
  readonly #shapes: Map<Term, Shape> = new Map();
  readonly #values: Float64Array;
  /** Kept apart, so that conditions cannot use up what the costs need. */
  readonly #growth: { narrow: number; wide: number } = { narrow: 0, wide: 0 };

  constructor(
    private readonly state: Narrowing,
    private readonly uses: Uses,
    private readonly shown: ReadonlySet<Term>,
    private readonly optimises: boolean,
  ) {
    this.#values = new Float64Array(state.domains.length);
  }

  consider(definition: Definition): void {
    const { state } = this;
    const { x, term, source } = definition;
    const own = valuesOf(term, state.domains);
    const implied = source.known ? intersection(own, source.known) : own;
    const declared = state.domains[x];
    const left = intersection(declared, implied);
    if (declared.size > parameters.presolve.wide) state.restrict(x, left, source);
    if (this.uses.isPinned[x] || left.size === 0) return;
    const shape = this.#shapeOf(definition);
    if (!this.#suits(definition, shape, left.size)) return;

    const isMet = intersection(implied, declared) === implied || this.#narrowSole(definition, shape, declared);
    const least = !isMet && left.min > implied.min ? left.min : undefined;
    const most = !isMet && left.max < implied.max ? left.max : undefined;
    const ends = Number(least !== undefined) + Number(most !== undefined);
    if (!isMet && (!isInterval(declared) || !this.#takesBounds(definition, ends, left.size))) return;
    const copies = this.uses.counts[x] + ends + Number(this.shown.has(x));
    if (!this.#affords(shape, copies, left.size)) return;
    state.restrict(x, left, source);
    this.#shapes.set(x, shape);
    this.folded.set(x, {
      ...definition,
      least,
      most,
      isHidden: shape.isHidden,
      isLong: shape.nodes > parameters.presolve.longTerm,
    });
  }

  #shapeOf({ x, term, inputs }: Definition): Shape {
    const { state } = this;
    const shapes = inputs.map((input) => this.#shapes.get(input) ?? this.#plainShape(input));
    const nodesOf = (part: Term): number =>
      isCall(part) ? part.args.reduce<number>((n, arg) => n + nodesOf(arg), 1) : (this.#shapes.get(part)?.nodes ?? 1);
    const adds = isSum(term);
    return {
      // An alias counts too, so that `nodes` bounds the length of a chain.
      nodes: nodesOf(term) + Number(!isCall(term)),
      depth: shapes.reduce((most, { depth }) => Math.max(most, depth), 0) + Number(!adds),
      parts: adds ? shapes.reduce((total, { parts }) => total + parts, 0) : 1,
      pairs: adds ? shapes.reduce((total, { pairs }) => total * pairs, 1) : state.domains[x].size,
      reach: intervalOf(...spanOf(term, (y) => this.#shapes.get(y)?.reach ?? state.domains[y])),
      sole: shapes.every(({ sole }) => sole === shapes[0].sole) ? shapes[0]?.sole : undefined,
      isHidden: shapes.some(({ isHidden }) => isHidden),
    };
  }

  #plainShape(x: number): Shape {
    const domain = this.state.domains[x];
    return { nodes: 1, depth: 0, parts: 1, pairs: domain.size, reach: domain, sole: x, isHidden: !this.shown.has(x) };
  }

  /** Whether the term would serve each use at least as well as the variable. */
  #suits({ x, term }: Definition, shape: Shape, size: number): boolean {
    const { state, uses } = this;
    const [reach, own] = [shape.reach, state.domains[x]].map(({ min, max }) => magnitudeOf([min, max]));
    if (shape.depth > MOST_DEPTH || reach === Infinity) return false;
    if (size > LIMITS.domainSize) return true;
    if (reach > parameters.presolve.reach && reach > parameters.presolve.fewUses * own) return false;
    if (this.shown.has(x) && this.#staysInSight(term, shape, size)) return false;
    if (nvaluesIn(term)) return uses.counts[x] <= 1;
    if (shape.parts <= 1) return true;
    return (
      uses.counts[x] <= parameters.presolve.fewUses &&
      (!uses.isOperand[x] || (shape.parts === 2 && shape.pairs <= parameters.presolve.operandPairs))
    );
  }

  /** A result names its variables, and a list of solutions tells them apart by these. Only a cost or a load is worth more. */
  #staysInSight(term: Term, { nodes, isHidden }: Shape, size: number): boolean {
    const { optimises } = this;
    if (size > parameters.presolve.wide) return isHidden && !optimises;
    return isHidden || !optimises || nodes <= parameters.presolve.longTerm || nvaluesIn(term) !== undefined;
  }

  /** A product or the like has fewer values as a variable that is held in, and a count is one constraint. */
  #takesBounds({ x, term }: Definition, ends: number, size: number): boolean {
    const { counts, isOperand } = this.uses;
    if (size > LIMITS.domainSize) return true;
    if (nvaluesIn(term)) return counts[x] === 0 && ends === 1;
    return isSum(term) ? !isOperand[x] : counts[x] === 0;
  }

  #affords({ nodes }: Shape, copies: number, size: number): boolean {
    if (nodes <= parameters.presolve.smallTerm || copies <= 1) return true;
    const isForced = size > LIMITS.domainSize;
    const kind = size > parameters.presolve.wide ? 'wide' : 'narrow';
    const total = this.#growth[kind] + nodes * (copies - 1);
    const allowed = GROWTH.start + GROWTH.factor * this.uses.nodes;
    if (
      isForced
        ? total > allowed + parameters.presolve.forcedGrowth
        : total > allowed || copies > parameters.presolve.fewUses + 2
    )
      return false;
    this.#growth[kind] = total;
    return true;
  }

  /** Keeps a term over one variable within `domain`, by taking values from that variable. Returns whether it did. */
  #narrowSole({ term, inputs, source }: Definition, { sole, nodes }: Shape, domain: Domain): boolean {
    if (sole === undefined || nodes > LIMITS.nesting) return false;
    const choices = this.state.domains[sole];
    if (nodes * choices.size > parameters.presolve.narrowingTrials) return false;
    const values = this.#values;
    const compute = (y: number): void => {
      const inner = this.folded.get(y);
      if (!inner) return;
      inner.inputs.forEach(compute);
      values[y] = evaluate(inner.term, values);
    };
    const allowed = filtered(choices, (value) => {
      values[sole] = value;
      inputs.forEach(compute);
      return inDomain(domain, evaluate(term, values));
    });
    this.state.restrict(sole, allowed, source);
    return true;
  }
}
