/** A FlatZinc model as a problem. */
import { at, grouped, quote } from '../../base/errors.js';
import { LIMITS, within } from '../../base/limits.js';
import { type Domain, domainFrom, membersOfAny } from '../../model/domain.js';
import { type Constraint, type NValue, nvaluesIn, type Problem, type Projection } from '../../model/problem.js';
import { call, constant, isCall, isConstant, type Operator, type Term, variablesOf } from '../../model/term.js';
import { checkCondition, checkNumber } from '../../model/typing.js';
import { boundIntegers } from './bounds.js';
import { Expander } from '../../presolve/expand.js';
import { type Claim, type Flat, membersOf, type Origin, type Output, sizeOf, type Variable } from './flat.js';
import { fold, type Folded } from '../../presolve/fold.js';
import { parseFlatZinc } from './parse.js';
import { refusal } from './tokens.js';

export interface FlatZincProblem extends Problem {
  /** Over the problem's variables. */
  outputs: readonly Output[];
}

type Variables = Pick<Problem, 'names' | 'domains'>;

/** By comparison: the constraint where the number of values is on its left, and where it is on its right. */
const COUNTINGS: Partial<Record<Operator, readonly NValue['type'][]>> = {
  eq: ['nvalue', 'nvalue'],
  le: ['atMostNValue', 'atLeastNValue'],
  ge: ['atLeastNValue', 'atMostNValue'],
};

export function readFlatZinc(name: string, text: string): FlatZincProblem {
  return at(name, () => {
    const flat = parseFlatZinc(text);
    boundIntegers(flat);
    const folded = flat.contradiction ? undefined : fold(flat);
    return folded && !flat.contradiction ? problemOf(name, flat, folded) : refuted(flat, flat.contradiction!);
  });
}

const placed = (constraint: Constraint, { line, kind, name }: Origin): Constraint =>
  Object.assign(constraint, { place: `line ${line}`, kind }, name !== undefined && { name });

/** Some variable has no value left, so the others' domains do not matter, bounded or not. */
function refuted({ variables, outputs, objective }: Flat, origin: Origin): FlatZincProblem {
  return {
    names: variables.map(({ name }) => name),
    domains: variables.map(({ domain: { low, high } }) => domainFrom([[low, high, 0].find(Number.isFinite)!])),
    constraints: [placed({ type: 'expression', term: constant(0) }, origin)],
    objective: objective && { sense: objective.sense, term: objective.term },
    outputs,
  };
}

function checkDomain({ name, line, domain }: Variable): void {
  if (sizeOf(domain) <= LIMITS.domainSize) return;
  if (sizeOf(domain) < Infinity) {
    const cause = `${quote(name)} has ${grouped(sizeOf(domain))} values; at most ${grouped(LIMITS.domainSize)} would fit`;
    throw refusal(line, cause, 'limit');
  }
  const side = domain.low > -Infinity ? 'upper' : 'lower';
  const cause = `the integer ${quote(name)} is unbounded: no ${side} bound follows from the constraints; give it a domain`;
  throw refusal(line, cause, 'unsupported');
}

/** Equal domains are one array, since the plans compare them by identity. */
function domainsOf(variables: readonly Variable[]): Domain[] {
  variables.forEach(checkDomain);
  const values = variables.reduce((total, { domain }) => total + sizeOf(domain), 0);
  within(values, LIMITS.totalValues, 'values in all domains');
  const known = new Map<string, Domain>();
  return variables.map(({ domain }) => {
    const key = domain.values?.join() ?? `${domain.low}..${domain.high}`;
    if (!known.has(key)) known.set(key, domainFrom(membersOf(domain)));
    return known.get(key)!;
  });
}

/** The variables that are not folded, less any that is too wide and that nothing reads. */
function staying({ variables, statements, objective }: Flat, folded: ReadonlyMap<number, Folded>): number[] {
  const left = [...variables.keys()].filter((x) => !folded.has(x));
  const fits = (x: number): boolean => sizeOf(variables[x].domain) <= LIMITS.domainSize;
  if (left.every(fits)) return left;
  const read = objective ? variablesOf(objective.term) : new Set<number>();
  for (const { claim } of statements) {
    if (claim.type === 'equation') variablesOf(claim.result, read);
    for (const term of 'term' in claim ? [claim.term] : claim.vars) variablesOf(term, read);
  }
  return left.filter((x) => fits(x) || read.has(x) || variables[x].isOutput);
}

/** A plain comparison with a number of values is an NValue constraint, which has encodings and plans of its own. */
function holding(term: Term, variables: Variables): Constraint {
  if (isCall(term) && COUNTINGS[term.op]) {
    const side = term.args.findIndex(nvaluesIn);
    const count = term.args[1 - side];
    if (side >= 0 && !isCall(count)) return { type: COUNTINGS[term.op]![side], ...nvaluesIn(term.args[side])!, count };
  }
  checkCondition(term, variables);
  return { type: 'expression', term };
}

function constraintOf(claim: Claim, expander: Expander, variables: Variables): Constraint {
  if (claim.type === 'expression') return holding(expander.term(claim.term), variables);
  if (claim.type === 'equation') {
    // Presolve looks for a variable that stands alone on its side.
    const result = expander.term(claim.result);
    const term =
      typeof result === 'number'
        ? call('eq', [result, expander.term(claim.term)])
        : expander.term(call('eq', [claim.term, claim.result]));
    return holding(term, variables);
  }
  const vars = claim.vars.map((x) => expander.indexes[x as number]);
  if (claim.type === 'table') return { ...claim, vars };
  if (claim.type === 'circuit') {
    const { first } = claim;
    return { type: 'circuit', vars: first === 0 ? vars : vars.map((x) => call('sub', [x, constant(first)])) };
  }
  if (claim.type === 'allDifferent') {
    const terms = vars.map((x, i) => (x >= 0 ? x : expander.term(claim.vars[i])));
    for (const term of terms) checkNumber(term, variables);
    return { ...claim, vars: terms };
  }
  const bins = membersOfAny(vars.map((x) => variables.domains[x]));
  const capacities = new Map(bins.map((bin) => [bin, claim.capacityOf(bin)]));
  return { type: 'binPacking', vars, sizes: claim.sizes, capacities, scale: 1 };
}

/** What is left to say of a folded variable. */
function limitsOf({ x, least, most }: Folded): Claim[] {
  const limit = (op: Operator, a: Term, b: Term): Claim => ({ type: 'expression', term: call(op, [a, b]) });
  if (least !== undefined && least === most) return [limit('eq', x, constant(least))];
  return [
    ...(least === undefined ? [] : [limit('le', constant(least), x)]),
    ...(most === undefined ? [] : [limit('le', x, constant(most))]),
  ];
}

/** Two solutions differ if their outputs do. A model with no output is taken whole. */
function projectionOf(name: string, flat: Flat, folded: ReadonlyMap<number, Folded>, kept: number[]): Projection {
  const { variables, objective, outputs } = flat;
  if (outputs.length === 0) return {};
  for (const { x, isHidden } of folded.values()) {
    if (!variables[x].isOutput || !isHidden || x === objective?.term) continue;
    const cause = `solutions cannot be told apart by the total ${quote(variables[x].name)}; output what it is made of too`;
    return { fault: `${name}: line ${variables[x].line}: ${cause}` };
  }
  return { shown: [...kept.keys()].filter((i) => variables[kept[i]].isOutput) };
}

function problemOf(name: string, flat: Flat, folded: ReadonlyMap<number, Folded>): FlatZincProblem {
  const kept = staying(flat, folded);
  const indexes = new Int32Array(flat.variables.length).fill(-1);
  kept.forEach((x, index) => (indexes[x] = index));
  const declared = kept.map((x) => flat.variables[x]);
  const variables = { names: declared.map((variable) => variable.name), domains: domainsOf(declared) };
  const expander = new Expander(flat, folded, indexes, variables.domains);

  const bySource = new Map(Array.from(folded.values(), (definition) => [definition.source, definition]));
  const constraints: Constraint[] = [];
  for (const statement of flat.statements) {
    const { origin } = statement;
    const definition = bySource.get(statement);
    for (const claim of definition ? limitsOf(definition) : [statement.claim]) {
      const constraint = at(
        () => `line ${origin.line}: ${quote(origin.kind)}`,
        () => constraintOf(claim, expander, variables),
      );
      const isTrue = constraint.type === 'expression' && isConstant(constraint.term) && constraint.term.value === 1;
      if (!isTrue) constraints.push(placed(constraint, origin));
    }
  }

  const exact = (atom: Term, line: number): Term => {
    if (typeof atom !== 'number') return atom;
    const term = indexes[atom] >= 0 ? indexes[atom] : expander.term(atom);
    at(`line ${line}`, () => checkNumber(term, variables));
    return term;
  };
  const { objective } = flat;
  return {
    ...variables,
    constraints,
    objective: objective && { sense: objective.sense, term: exact(objective.term, objective.line) },
    projection: projectionOf(name, flat, folded, kept),
    outputs: flat.outputs.map((output) => ({
      ...output,
      terms: output.terms.map((x) => exact(x, flat.variables[x as number].line)),
    })),
  };
}
