/** A model after validation, whatever format it came in. Variables are indexes into `names` and `domains`. */
import { areListable, type Domain, intervalOf, membersOf, type Span } from './domain.js';
import { constant, isCall, type Term } from './term.js';

/** One value for each variable. */
export type Values = ArrayLike<number>;

export interface NValue {
  type: 'nvalue' | 'atMostNValue' | 'atLeastNValue';
  vars: readonly Term[];
  count: Term;
  except: readonly number[];
}

export interface Table {
  type: 'table';
  vars: readonly Term[];
  tuples: readonly (readonly (number | '*')[])[];
  allowed: boolean;
}

/** The sizes of the variables that take a value add up to at most its capacity. A value with none has no limit. */
export interface BinPacking {
  type: 'binPacking';
  vars: readonly number[];
  /** Never negative. */
  sizes: readonly number[];
  capacities: ReadonlyMap<number, number>;
  /** Sizes and capacities are the user's numbers times this power of ten. */
  scale: number;
}

/** The values of `vars`, in order, spell a path from state 0 to a final state. There may be several such paths. */
export interface Automaton {
  type: 'automaton';
  vars: readonly Term[];
  /** By state, the moves out of it. */
  moves: readonly (readonly { to: number; values: readonly number[] }[])[];
  finals: readonly number[];
}

export type ComparisonOp = 'lt' | 'le' | 'ge' | 'gt' | 'eq' | 'ne';

/** With a `truth`, which is 0 or 1, the rest holds exactly where that is 1; with `half` too, it may also hold elsewhere. */
export interface Reified {
  truth?: Term;
  half?: boolean;
}

/** The weighted sum of `vars` stands in this relation to `right`. */
export interface Linear extends Reified {
  type: 'linear';
  vars: readonly Term[];
  /** All 1, if absent. */
  weights?: readonly number[];
  op: ComparisonOp;
  right: Term;
}

/** The index is that of an item, counting from `first`, and the result is that item. There are some items. */
export interface Element extends Reified {
  type: 'element';
  index: Term;
  first: number;
  items: readonly Term[];
  result: Term;
}

/** The weights of the values that are used, added up, stand in this relation to the count. */
export interface WeightedNValue extends Counted {
  type: 'weightedNValue';
  weights: ReadonlyMap<number, number>;
  op: 'eq' | 'le' | 'ge';
  count: Term;
  /** The weights, and a count that is a constant, are the user's numbers times this power of ten. */
  scale: number;
}

/** For each i, the number of `takers[i]` that take their `values[i]` stands in the relation `ops[i]` to `counts[i]`. */
export interface Cardinality {
  type: 'cardinality';
  /** By taker, since one key may name both an integer and the string of its digits. */
  values: readonly (readonly number[])[];
  takers: readonly (readonly Term[])[];
  ops: readonly ('eq' | 'le' | 'ge')[];
  counts: readonly Term[];
}

/** A task runs from its start up to, but not at, start + duration: never, if that is 0 or less. Each term has a value. */
export interface Tasks {
  starts: readonly Term[];
  durations: readonly Term[];
}

/** No two tasks run at once; with `on`, no two whose `on` are equal. */
export interface NoOverlap extends Tasks {
  type: 'noOverlap';
  on?: readonly Term[];
}

/** At every time, the demands of the running tasks add up to at most the capacity, which therefore must be 0 or more. */
export interface Cumulative extends Tasks {
  type: 'cumulative';
  /** Never negative. */
  demands: readonly Term[];
  capacity: Term;
}

/** Of each two boxes, one ends by the other's origin in some dimension. Unless `strict`, a length of 0 excuses a box. */
export interface Boxes {
  type: 'boxes';
  /** By box, then by dimension. */
  origins: readonly (readonly Term[])[];
  lengths: readonly (readonly Term[])[];
  strict: boolean;
}

/** Like `cumulative`, with demands of either sign and any condition on the load. That holds when nothing runs, too. */
export interface Profile extends Tasks {
  type: 'profile';
  demands: readonly Term[];
  /** Between the load and the operands: one of them, a set's members, or a range's ends. */
  op: ComparisonOp | 'in' | 'between';
  operands: readonly Term[];
  negated?: boolean;
}

/** kinds.ts has a row for each. */
export type Constraint = (
  | NValue
  | WeightedNValue
  | Linear
  | Element
  | Cardinality
  | NoOverlap
  | Cumulative
  | Boxes
  | Profile
  | Table
  | BinPacking
  | Automaton
  /** Each is its node's successor, from 0. The nodes that are not their own successors form one cycle, and there are some. */
  | { type: 'circuit'; vars: readonly Term[] }
  | { type: 'allDifferent'; vars: readonly Term[]; except?: readonly number[] }
  | { type: 'expression'; term: Term }
  /** The result is the function's value. Other constraints may already keep that within `known`. */
  | { type: 'equation'; result: Term; term: Term; known?: Domain }
  /** Zero-ended DIMACS clauses over all the variables, each 0 or 1. It is a problem's first constraint. */
  | { type: 'clauses'; literals: Int32Array }
  | { type: 'notAllEqual'; vars: readonly Term[] }
) & {
  /** Where the user wrote it: `constraints[2]`, `line 17`. */
  place?: string;
  /** What the user called it, if not `type`. */
  kind?: string;
  /** The name that the user gave it. */
  name?: string;
  /** The variable that a compiler says it defines. It is a hint, and is never trusted. */
  defines?: number;
};

export type OfKind<Type extends Constraint['type']> = Type extends NValue['type']
  ? Constraint & NValue
  : Extract<Constraint, { type: Type }>;

/** Advice on branching: fix these terms, in the order that `choice` gives, before those of the next phase. */
export interface SearchPhase {
  vars: readonly Term[];
  choice: 'input_order' | 'first_fail' | 'anti_first_fail' | 'smallest' | 'largest' | 'dom_w_deg';
  value: 'min' | 'max' | 'median' | 'random' | 'split' | 'reverse_split';
}

export interface Objective {
  sense: 'minimize' | 'maximize';
  term: Term;
  /** The term is the user's objective times this power of ten; 1 if absent. */
  scale?: number;
}

/** What a formula's comments say about counting. They are only comments to every other job, so a fault waits here. */
export interface Projection {
  /** The variables that tell two solutions apart. */
  shown?: readonly number[];
  fault?: string;
  warning?: string;
}

/** What a solution prints under one name. An array has index sets. */
export interface Output {
  name: string;
  isBool: boolean;
  terms: readonly Term[];
  indexSets?: readonly Span[];
}

export interface Problem {
  names: readonly string[];
  domains: readonly Domain[];
  constraints: readonly Constraint[];
  objective?: Objective;
  /** Further objectives, each deciding among the optima of those before it. */
  tieBreaks?: readonly Objective[];
  /** The string values, sorted: see labels.ts. */
  labels?: readonly string[];
  /** Set where the problem is a dominating or hitting set over the vertices 1..`vertices`. */
  vertices?: number;
  projection?: Projection;
  search?: readonly SearchPhase[];
  /** Whether the engine may not depart from `search`. */
  keepsToSearch?: boolean;
  /** Set where a compiler wrote the model. Other variables are its own, and may be folded away. */
  outputs?: readonly Output[];
  /** Set where some variables had no bounds, and their domains are assumptions. A list of solutions is then never whole. */
  assumed?: {
    words: string;
    /** For any solution that costs at most this, there is one as cheap within the domains. A maximised term costs its negation. */
    safeCost: number;
  };
}

/** A compiler's model as it was read. Domains may have infinite ends, and terms are not typed yet: see presolve/unflatten.ts. */
export interface FlatProblem extends Problem {
  outputs: readonly Output[];
  /** By variable, the line that declares it. */
  lines: readonly number[];
}

export function range(from: number, to: number): number[] {
  const values: number[] = [];
  for (let value = from; value <= to; value++) values.push(value);
  return values;
}

/** x1..xn */
export function variablesNamed(n: number): string[] {
  return Array.from({ length: n }, (_, i) => `x${i + 1}`);
}

/** The constraint that a condition is true. */
export const holding = (term: Term): Constraint => ({ type: 'expression', term });

/** Bins that all have one capacity. Where they are too many to list, each is a time, and an item is a task of length 1. */
export function equalBins(
  vars: readonly number[],
  sizes: readonly number[],
  capacity: number,
  scale: number,
  domains: readonly Domain[],
): Constraint {
  const bins = vars.map((x) => domains[x]);
  if (areListable(bins))
    return {
      type: 'binPacking',
      vars,
      sizes,
      capacities: new Map([...new Set(bins)].flatMap(membersOf).map((bin) => [bin, capacity])),
      scale,
    };
  const durations = vars.map(() => constant(1));
  return {
    type: 'cumulative',
    kind: 'binPacking',
    starts: vars,
    durations,
    demands: sizes.map(constant),
    capacity: constant(capacity),
  };
}

export function isNValue(constraint: Constraint): constraint is Constraint & NValue {
  return constraint.type === 'nvalue' || constraint.type === 'atMostNValue' || constraint.type === 'atLeastNValue';
}

/** Whether the input was a plain formula. */
export function isCnf({ constraints }: Problem): boolean {
  return constraints[0]?.type === 'clauses';
}

export type Counted = Pick<NValue, 'vars' | 'except'>;

/** What the term counts, if it is a number of distinct values with no weights. */
export function nvaluesIn(term: Term): Counted | undefined {
  return isCall(term) && term.op === 'nvalues' && !term.table
    ? { vars: term.args, except: term.except ?? [] }
    : undefined;
}

/** In order of priority. */
export function objectivesOf({ objective, tieBreaks = [] }: Problem): Objective[] {
  return objective ? [objective, ...tieBreaks] : [];
}

function sameMembers<T>(first: readonly T[], second: readonly T[]): boolean {
  const members = new Set(first);
  return members.size === new Set(second).size && second.every((member) => members.has(member));
}

/**
 * The problem's NValue constraint or objective, where it has exactly one. Its values are a result's `used`. Weights and
 * tie-breaks on the same variables are the same NValue again.
 */
export function soleNValue({ constraints, objective, tieBreaks = [] }: Problem): Counted | undefined {
  const plain = new Map<object, Counted>();
  const again: Counted[] = [];
  const search = (term: Term, first: boolean): void => {
    if (!isCall(term)) return;
    if (term.op !== 'nvalues') return term.args.forEach((arg) => search(arg, first));
    const counted = { vars: term.args, except: term.except ?? [] };
    if (first && !term.table) plain.set(term, counted);
    else again.push(counted);
  };
  for (const constraint of constraints) {
    if (isNValue(constraint)) plain.set(constraint, constraint);
    else if (constraint.type === 'expression') search(constraint.term, true);
    else if (constraint.type === 'weightedNValue') again.push(constraint);
  }
  if (objective) search(objective.term, true);
  for (const { term } of tieBreaks) search(term, false);
  if (plain.size > 1) return undefined;
  const [sole, ...others] = [...plain.values(), ...again];
  const same = others.every(({ vars, except }) => sameMembers(vars, sole.vars) && sameMembers(except, sole.except));
  return same ? sole : undefined;
}

/** Fewest distinct values: minimises N over x1..xn, under `constraints` on them. */
export function fewestValues(domains: readonly Domain[], most: number, constraints: Constraint[] = []): Problem {
  const n = domains.length;
  return {
    names: [...variablesNamed(n), 'N'],
    domains: [...domains, intervalOf(Math.min(n, 1), Math.min(n, most))],
    constraints: [...constraints, { type: 'atMostNValue', vars: range(0, n - 1), count: n, except: [] }],
    objective: { sense: 'minimize', term: n },
  };
}
