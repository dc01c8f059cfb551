/**
 * The part of presolve that keeps every solution, and so runs on every route. A compiler gives each subexpression a
 * variable, often with no bounds. This finds bounds, folds such variables back into terms, and checks the terms' types.
 */
import { sortedSet } from '../../encodings/sorted.js';
import { at, NValueError, quote } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { linearCondition } from '../model/conditions.js';
import { domainFrom, intervalOf, membersOf } from '../model/domain.js';
import { asExpression, mapTerms, scopeOf } from '../model/kinds.js';
import {
  type Constraint,
  type FlatProblem,
  holding,
  type NValue,
  nvaluesIn,
  type OfKind,
  type Problem,
  type Projection,
} from '../model/problem.js';
import { call, constant, isCall, isConstant, type Operator, replaced, type Term } from '../model/term.js';
import { checkCondition, checkNumber, checkTasks } from '../model/typing.js';
import { Narrowing, rowsOf } from './bounds.js';
import { Expander } from './expand.js';
import { fold, type Folded } from './fold.js';
import { shared } from './step.js';
import { withAssumedBounds } from './unbounded.js';

/** By comparison: the constraint where the number of values is on its left, and where it is on its right. */
const COUNTINGS: Partial<Record<Operator, readonly NValue['type'][]>> = {
  eq: ['nvalue', 'nvalue'],
  le: ['atMostNValue', 'atLeastNValue'],
  ge: ['atLeastNValue', 'atMostNValue'],
};

/** Many constraints share one array of constants, and then its table too. */
const TABLES = new WeakMap<readonly Term[], ReadonlyMap<number, number>>();

const from = ({ place, kind, name, defines }: Constraint, constraint: Constraint): Constraint =>
  Object.assign(constraint, { place, kind, name, defines });

export function unflatten(read: FlatProblem, file: string): Problem {
  const state = new Narrowing(read.domains);
  const constraints = read.constraints.flatMap((constraint) => lowered(constraint, state));
  // Every other domain stays as it was written, so that the lab shows what the encodings remove.
  const isOpen = state.domains.map(({ size }) => size > LIMITS.domainSize);
  const open = isOpen.includes(true) ? constraints.filter((c) => [...scopeOf(c)].some((x) => isOpen[x])) : [];
  const rows = rowsOf(open);
  state.propagate(rows, (x) => isOpen[x]);
  if (state.contradiction) return refuted(read, state.contradiction);
  const flat = withAssumedBounds({ ...read, constraints, domains: state.domains }, open, rows);
  const shown = new Set(read.outputs.flatMap(({ terms }) => terms));
  const folding = new Narrowing(flat.domains);
  const folded = fold(flat, folding, shown);
  if (folding.contradiction) return refuted(flat, folding.contradiction);
  try {
    return rebuilt({ ...flat, domains: folding.domains }, folded, shown, file);
  } catch (error) {
    if (!(error instanceof NValueError) || error.code !== 'limit') throw error;
    // A term may reach further than the variable that it stands for.
    return rebuilt({ ...flat, domains: folding.domains }, new Map(), shown, file);
  }
}

/** As equations where they are functions, and otherwise as conditions. Globals stay. */
function lowered(constraint: Constraint, state: Narrowing): Constraint[] {
  const { type } = constraint;
  if (type === 'expression' && isConstant(constraint.term) && constraint.term.value === 0)
    state.contradiction ??= constraint;
  if (type === 'table') {
    // The compiler leaves a column of prices with every value between the least and the greatest.
    (constraint.vars as number[]).forEach((x, column) => {
      const cells = (): number[] => constraint.tuples.map((tuple) => tuple[column] as number);
      if (state.domains[x].size > constraint.tuples.length)
        state.restrict(x, domainFrom(sortedSet(cells())), constraint);
    });
  }
  if (type === 'element' && constraint.truth === undefined)
    return picking(constraint, state).map((c) => from(constraint, c));
  if (type !== 'linear' || constraint.truth === undefined || constraint.half)
    return [type === 'equation' ? constraint : asExpression(constraint)];
  const term = linearCondition({ ...constraint, truth: undefined });
  return [from(constraint, { type: 'equation', result: constraint.truth, term })];
}

function picking(element: OfKind<'element'>, state: Narrowing): Constraint[] {
  const { index, first, items, result } = element;
  if (isConstant(index)) {
    const term = items[index.value - first];
    return [term === undefined ? holding(constant(0)) : { type: 'equation', result, term }];
  }
  const x = index as number;
  state.restrict(x, intervalOf(first, first + items.length - 1), element);
  if (state.contradiction) return [];
  if (TABLES.has(items) || items.every(isConstant)) {
    if (!TABLES.has(items))
      TABLES.set(items, new Map(items.filter(isConstant).map(({ value }, i) => [first + i, value])));
    return [{ type: 'equation', result, term: { op: 'lookup', args: [x], table: TABLES.get(items) } }];
  }
  if (!isConstant(result))
    return [{ type: 'equation', result, term: call('element', [call('sub', [x, constant(first)]), ...items]) }];
  // As in `open[supplier[i]]`: each choice implies a flag.
  const implied = (i: number): Term =>
    call('or', [call('ne', [x, constant(i)]), call('eq', [items[i - first], result])]);
  return membersOf(state.domains[x]).map((i) => holding(implied(i)));
}

/** Some variable has no value left, so the others' domains do not matter, bounded or not. */
function refuted(flat: FlatProblem, cause: Constraint): Problem {
  const domains = flat.domains.map(({ min, max }) => domainFrom([[min, max, 0].find(Number.isFinite)!]));
  return { ...flat, domains, constraints: [from(cause, holding(constant(0)))] };
}

/** What is left to say of a folded variable. */
function limitsOf({ x, least, most }: Folded): Constraint[] {
  if (least !== undefined && least === most) return [holding(call('eq', [x, constant(least)]))];
  return [
    ...(least === undefined ? [] : [holding(call('le', [constant(least), x]))]),
    ...(most === undefined ? [] : [holding(call('le', [x, constant(most)]))]),
  ];
}

function rebuilt(
  flat: FlatProblem,
  folded: ReadonlyMap<number, Folded>,
  shown: ReadonlySet<Term>,
  file: string,
): Problem {
  const { lines, objective, outputs, search } = flat;
  // A variable that is still unbounded is one that nothing reads.
  const kept = [...flat.domains.keys()].filter((x) => !folded.has(x) && flat.domains[x].size < Infinity);
  const indexes = new Int32Array(flat.domains.length).fill(-1);
  kept.forEach((x, index) => (indexes[x] = index));
  const variables = { names: kept.map((x) => flat.names[x]), domains: shared(kept.map((x) => flat.domains[x])) };
  const expander = new Expander(folded, indexes, variables.domains);
  /** Unlike the expander's, it leaves a fixed variable as a variable. */
  const moved = (term: Term): Term => {
    const result = replaced(term, (x) => (indexes[x] >= 0 ? indexes[x] : expander.term(x)));
    checkNumber(result, variables);
    return result;
  };
  const condition = (term: Term): Constraint[] => {
    if (isConstant(term) && term.value === 1) return [];
    // A plain comparison with a number of values is an NValue constraint, which has encodings and plans of its own.
    const side = isCall(term) && COUNTINGS[term.op] ? term.args.findIndex(nvaluesIn) : -1;
    if (isCall(term) && side >= 0 && !isCall(term.args[1 - side]))
      return [{ type: COUNTINGS[term.op]![side], ...nvaluesIn(term.args[side])!, count: term.args[1 - side] }];
    checkCondition(term, variables);
    return [holding(term)];
  };
  const rewritten = (constraint: Constraint): Constraint[] => {
    if (constraint.type === 'expression') return condition(expander.term(constraint.term));
    if (constraint.type !== 'equation') return [checkTasks({ ...mapTerms(constraint, moved) }, variables)];
    // A variable that stands alone on its side may yet be substituted.
    const result = expander.term(constraint.result);
    if (typeof result === 'number') return condition(call('eq', [result, expander.term(constraint.term)]));
    return condition(expander.term(call('eq', [constraint.term, constraint.result])));
  };

  const bySource = new Map<Constraint, Folded>(
    Array.from(folded.values(), (definition) => [definition.source, definition]),
  );
  const constraints = flat.constraints.flatMap((source) => {
    const said = bySource.has(source) ? limitsOf(bySource.get(source)!) : [source];
    const origin = { ...source, defines: undefined };
    return at(
      () => `${source.place}: ${quote(source.kind)}`,
      () => said.flatMap(rewritten),
    ).map((c) => from(origin, c));
  });
  const declared = (x: Term): Term =>
    at(
      () => `line ${lines[x as number]}`,
      () => moved(x),
    );
  // A long total is no more than its parts, and every partial sum of a chain would take quadratic room.
  const isDecision = (x: Term): boolean =>
    indexes[x as number] >= 0 || x === objective?.term || folded.get(x as number)?.isLong === false;
  const hidden = [...folded.values()].find(({ x, isHidden }) => isHidden && shown.has(x) && x !== objective?.term)?.x;
  // Two solutions differ if their outputs do. A model with no output is taken whole.
  const projection: Projection =
    outputs.length > 0 ? { shown: [...kept.keys()].filter((i) => shown.has(kept[i])) } : {};
  if (hidden !== undefined) {
    const cause = `solutions cannot be told apart by the total ${quote(flat.names[hidden])}; output what it is made of too`;
    projection.fault = `${file}: line ${lines[hidden]}: ${cause}`;
  } else if (flat.assumed) projection.fault = `${file}: solutions cannot be counted: ${flat.assumed.words}`;
  return {
    ...variables,
    constraints,
    objective: objective && { ...objective, term: declared(objective.term) },
    projection,
    outputs: outputs.map((output) => ({ ...output, terms: output.terms.map(declared) })),
    search: search?.map((phase) => ({ ...phase, vars: phase.vars.filter(isDecision).map(declared) })),
    assumed: flat.assumed,
  };
}
