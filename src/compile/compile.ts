/** Posts a problem's variables and constraints to a formula. */
import type { Cnf } from '../../encodings/cnf.js';
import { allDifferent, eachValueOnce, notAllEqual } from '../../encodings/different.js';
import { type IntVar, orderEncode } from '../../encodings/int-var.js';
import { atLeastNValue, atMostNValue, nValue, type NValueOptions } from '../../encodings/nvalue.js';
import { unionOf } from '../../encodings/sorted.js';
import { table } from '../../encodings/table.js';
import { at } from '../base/errors.js';
import type { Global } from '../base/solver.js';
import { constraintName } from '../model/checker.js';
import { membersOf } from '../model/domain.js';
import { linearForm } from '../model/linear-form.js';
import {
  type Constraint,
  isCnf,
  isNValue,
  type NValue,
  nvaluesIn,
  type Objective,
  type OfKind,
  type Problem,
  range,
} from '../model/problem.js';
import { isConstant, type Term } from '../model/term.js';
import { automaton } from './automaton.js';
import { binPacking } from './bin-packing.js';
import { circuit } from './circuit.js';
import { type Cost, costOf, signOf } from './cost.js';
import { CompactCover } from './cover.js';
import { type Decomposable, decomposed, isDecomposable } from './decompose.js';
import { globalOf, isPropagator, type PropagatorName } from './globals.js';
import type { CompileSettings } from './settings.js';
import { Conditions } from './terms/conditions.js';
import { TermEncoder } from './terms/encoder.js';
import { indicator, scaled } from './terms/gates.js';
import { helper } from './terms/integers.js';
import { requireNarrow } from './width.js';

export interface Variables {
  /** One for each of the problem's variables. Their literals are the formula's first. */
  ints: readonly IntVar[];
  /** The last SAT variable that belongs to `ints`. */
  lastModelVariable: number;
  /** Where the problem's variables were dropped; `ints` then say which values are used. */
  cover?: CompactCover;
}

export interface Compiled extends Variables {
  /** For each constraint and then the objective, how many clauses came before its own. */
  firstClauses: readonly number[];
  /** What the clauses leave to propagators, each with the index of its constraint. */
  globals: readonly (Global & { source: number })[];
  terms: TermEncoder;
  cost?: Cost;
}

const NVALUE = { nvalue: nValue, atMostNValue, atLeastNValue };

export function compileVariables(problem: Problem, cnf: Cnf, visibleBounds: boolean = false): Variables {
  const { names, domains } = problem;
  requireNarrow(problem, 'a clause encoding');
  if (isCnf(problem)) {
    // A formula that was read keeps its own numbers and signs, so that proofs and nogoods speak of it.
    cnf.newBlock(names.length, 'X', (i, holds) => `${holds ? '' : '¬'}${names[i]}`);
    return {
      ints: names.map((name, i) => indicator(i + 1, name)),
      lastModelVariable: names.length,
    };
  }
  cnf.expect(domains.reduce((total, domain) => total + 4 * Math.max(domain.size - 2, 0), 0));
  const ints = domains.map((domain, i) => orderEncode(cnf, names[i], membersOf(domain), { visibleBounds }));
  return { ints, lastModelVariable: cnf.variables };
}

function compileCover(cover: CompactCover, settings: CompileSettings, cnf: Cnf, minimised: boolean): Compiled {
  cover.post(cnf, settings);
  const ints = cover.used.map((literal) => indicator(literal));
  const { terms } = new Poster(cnf, ints, settings);
  return {
    ints,
    lastModelVariable: ints.length,
    cover,
    firstClauses: [],
    globals: [],
    terms,
    cost: minimised ? costOf(cnf, ints, 0) : undefined,
  };
}

export function compile(problem: Problem, settings: CompileSettings, cnf: Cnf): Compiled {
  requireNarrow(problem, 'a clause encoding');
  const cover = CompactCover.of(problem, settings);
  if (cover) return compileCover(cover, settings, cnf, problem.objective !== undefined);
  const variables = compileVariables(problem, cnf, settings.visibleBounds);
  const { constraints, objective } = problem;
  const counting = constraints.filter((c) => isNValue(c) || (c.type === 'allDifferent' && c.vars.length > 2)).length;
  const several = counting + Number(objective !== undefined && nvaluesIn(objective.term) !== undefined) > 1;
  const poster = new Poster(cnf, variables.ints, settings);
  const firstClauses: number[] = [];
  const begin = (index: number): void => {
    firstClauses.push(cnf.clauses);
    poster.source = index;
    poster.options.tag = several ? `#${index}` : '';
  };
  constraints.forEach((constraint, index) => {
    begin(index);
    poster.constraint(constraint, problem);
  });
  begin(constraints.length);
  return {
    ...variables,
    firstClauses,
    globals: poster.globals,
    terms: poster.terms,
    cost: objective && poster.cost(objective),
  };
}

export function valuesIn({ ints, cover }: Variables, isTrue: (variable: number) => boolean): Float64Array {
  return cover?.values(isTrue) ?? Float64Array.from(ints, (x) => x.valueIn(isTrue));
}

class Poster {
  readonly options: NValueOptions;
  readonly terms: TermEncoder;
  readonly globals: (Global & { source: number })[] = [];
  /** The index of the constraint being posted. */
  source: number = 0;
  readonly #propagator?: PropagatorName;
  readonly #conditions: Conditions;
  readonly #auto: boolean;

  constructor(
    private readonly cnf: Cnf,
    private readonly ints: readonly IntVar[],
    { encoding, sum, impliedSum }: CompileSettings,
  ) {
    this.#auto = encoding === 'auto';
    if (isPropagator(encoding)) this.#propagator = encoding;
    this.options = { encoding: encoding === 'auto' || isPropagator(encoding) ? 'occs' : encoding, sum, impliedSum };
    this.terms = new TermEncoder(cnf, ints, (xs, count, except) => this.#nvalue('nvalue', xs, count, except));
    this.#conditions = new Conditions(cnf, this.terms);
  }

  constraint(constraint: Constraint, problem: Problem): void {
    if (!isDecomposable(constraint)) return this.#encoders[constraint.type](constraint as never);
    for (const term of at(
      () => constraintName(constraint),
      () => decomposed(constraint, problem),
    ))
      this.#conditions.require(term);
  }

  readonly #encoders: { [Type in Exclude<Constraint, Decomposable>['type']]: (constraint: OfKind<Type>) => void } = {
    nvalue: (constraint) => this.#count(constraint),
    atMostNValue: (constraint) => this.#count(constraint),
    atLeastNValue: (constraint) => this.#count(constraint),
    allDifferent: ({ vars, except }) => {
      const xs = this.#values(vars);
      if (this.#propagator && xs.length > 2) this.#leave('allDifferent', xs, xs.length, except);
      else if (except?.length) eachValueOnce(this.cnf, xs, except);
      else allDifferent(this.cnf, xs, this.options);
    },
    notAllEqual: ({ vars }) => notAllEqual(this.cnf, this.#values(vars)),
    table: ({ vars, tuples, allowed }) =>
      table(this.cnf, this.#values(vars), allowed ? { supports: tuples } : { conflicts: tuples }),
    binPacking: (constraint) => binPacking(this.cnf, this.ints, constraint, this.options.sum!),
    automaton: (constraint) => automaton(this.cnf, this.#values(constraint.vars), constraint),
    circuit: ({ vars }) => circuit(this.cnf, this.#values(vars)),
    clauses: ({ literals }) => {
      for (let start = 0, end; start < literals.length; start = end + 1) {
        end = literals.indexOf(0, start);
        this.cnf.addClause(literals.subarray(start, end));
      }
    },
  };

  cost(objective: Objective): Cost {
    const { cnf, terms } = this;
    const sign = signOf(objective);
    const counted = nvaluesIn(objective.term);
    if (counted) {
      // A count that is being pushed one way needs only the half of NValue that resists it.
      const xs = this.#values(counted.vars);
      const most = Math.min(xs.length, unionOf(xs.map((x) => x.values)).length);
      const count = helper(cnf, 'objective', range(0, most));
      this.#nvalue(sign > 0 ? 'atMostNValue' : 'atLeastNValue', xs, count, counted.except);
      return costOf(cnf, [scaled(count, sign)], 0);
    }
    cnf.add(terms.defined(objective.term));
    const { parts, offset } = terms.summands(
      linearForm(objective.term),
      this.options.encoding === 'occs' && !this.#propagator,
    );
    return costOf(
      cnf,
      parts.map((part) => scaled(part, sign)),
      sign * offset,
    );
  }

  #count({ type, vars, count, except }: NValue): void {
    const xs = this.#values(vars);
    const isTwo = type === 'atLeastNValue' && except.length === 0 && isConstant(count) && count.value === 2;
    if (this.#auto && isTwo) notAllEqual(this.cnf, xs);
    else this.#nvalue(type, xs, this.terms.definedValue(count), except);
  }

  #nvalue(type: NValue['type'], xs: readonly IntVar[], count: IntVar, except: readonly number[]): void {
    if (!this.#propagator) return NVALUE[type](this.cnf, xs, count, { ...this.options, except });
    if (type !== 'atLeastNValue') this.#leave('atMost', xs, count, except);
    if (type !== 'atMostNValue') this.#leave('atLeast', xs, count, except);
  }

  #leave(kind: Global['kind'], xs: readonly IntVar[], count: IntVar | number, except?: readonly number[]): void {
    const global = globalOf(this.#propagator!, kind, this.cnf, xs, count, { ...this.options, except });
    this.globals.push({ ...global, source: this.source });
  }

  #values(terms: readonly Term[]): IntVar[] {
    return terms.map((term) => this.terms.definedValue(term));
  }
}
