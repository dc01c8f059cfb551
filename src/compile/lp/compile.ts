/** Posts a problem to an integer linear program. */
import { at, NValueError } from '../../base/errors.js';
import { constraintName } from '../../model/checker.js';
import { conditionOf, termsOf } from '../../model/kinds.js';
import { linearForm } from '../../model/linear-form.js';
import {
  type Constraint,
  isNValue,
  type NValue,
  type Objective,
  type OfKind,
  type Problem,
  type Table,
} from '../../model/problem.js';
import { isCall, type Term, variablesOf } from '../../model/term.js';
import { type Decomposable, decomposed, isDecomposable } from '../decompose.js';
import type { CompileSettings, EncodingChoice } from '../settings.js';
import { flowRows } from './automaton.js';
import { ALWAYS, Forms, halvesOf, type Style } from './forms.js';
import { LpInteger } from './integer.js';
import { listingFor } from './listing.js';
import { pyramidRows, takersOf } from './nvalue.js';
import { MOST_PAIRS, pairRows } from './pairs.js';
import { fixed, type Linear, merged, notLinear, Program, requireWithin, sum, TooLarge, valueIn } from './program.js';
import { inUnits } from './scale.js';
import { cliquesOver, differentRows, leastUsedRow, loadRows } from './sharing.js';
import { Usage } from './usage.js';

const STYLES: Partial<Record<EncodingChoice, Omit<Style, 'inProcess'>>> = {
  auto: { order: false, strong: true },
  occs: { order: false, strong: false },
  pyramid: { order: true, strong: false },
  'pyramid-bc': { order: true, strong: false },
};

/** Values. An interval with more gets a column for each only if some constraint needs them. */
const NARROW = 32;
/** In the costs' common unit. Doubles have sixteen digits, and this leaves four for a solver's rounding. */
const LARGEST_TOTAL = 1e12;

/**
 * - `export`: every variable can be read from the columns
 * - `solve`: a variable that is only counted may have none. Only the first objective is posted.
 * - `relax`: the same, and constraints that have no linear form are left out
 */
export type Purpose = 'export' | 'solve' | 'relax';

export interface LpCompiled {
  program: Program;
  ints: readonly LpInteger[];
}

export function compileLp(problem: Problem, settings: CompileSettings, purpose: Purpose = 'export'): LpCompiled {
  const { encoding } = settings;
  const style = STYLES[encoding];
  if (!style) throw new NValueError('unsupported', `--encoding ${encoding} has no linear form; use occs or pyramid-bc`);
  if (settings.sum === 'unary') throw new NValueError('usage', '--sum unary has no linear form: a sum is one row');
  const program = new Program(settings.maxClauses, listingFor(problem, purpose));
  const sparing = style.strong && purpose !== 'export';
  const ints = problem.domains.map((domain, i) => new LpInteger(program, i + 1, domain, style.order, (all) => all[i]));
  const loners = new Set(sparing ? lonersOf(problem).map((i) => ints[i]) : []);
  for (const x of ints) if (!loners.has(x) && (x.domain.size <= NARROW || !x.isInterval)) x.spellOut();
  const usage = new Usage(program, loners);
  const forms = new Forms(
    program,
    ints,
    usage,
    { ...style, inProcess: purpose !== 'export' },
    problem.constraints.length,
  );
  const integers = (terms: readonly Term[]): LpInteger[] => terms.map((term) => forms.integer(term));
  const pairs: [LpInteger, LpInteger][] = [];

  /** To a number of values among `n` variables, all counts below 0 are alike, and so are all above `n`. */
  const countOf = (count: Term, n: number): Linear => {
    const linear = linearForm(count);
    if (forms.fits(linear)) return forms.plain(linear);
    if (typeof count === 'number' && ints[count].domain.size <= program.listing.wide)
      return ints[count].clamped(-1, n + 1);
    return inUnits(forms.scaled(linear, halvesOf('=')));
  };
  const postCount = (constraint: NValue, id: number): void => {
    const xs = [...new Set(integers(constraint.vars))];
    const relation = ({ nvalue: '=', atMostNValue: '<=', atLeastNValue: '>=' } as const)[constraint.type];
    const count = countOf(constraint.count, xs.length);
    const except = new Set(constraint.except);
    if (style.order) return pyramidRows({ program, xs, count, except, id, ...halvesOf(relation) });
    const used = usage.columns(xs, (value) => !except.has(value), halvesOf(relation), id);
    program.require(sum([...used.values()]), relation, count);
  };
  const postDifferent = (xs: readonly LpInteger[], except: readonly number[] = []): void => {
    if (style.strong && xs.length === 2 && xs[0] !== xs[1] && except.length === 0) pairs.push([xs[0], xs[1]]);
    else differentRows(program, xs, except, style.strong ? usage.ceilingFor(xs) : () => ALWAYS);
  };
  const postCondition = (term: Term): void => {
    const isPlain = (arg: Term): boolean => typeof arg === 'number' && ints[arg].isSpelledOut;
    const differ = isCall(term) && term.op === 'ne' && (term.args.length > 2 || term.args.every(isPlain));
    return differ ? postDifferent(integers(term.args)) : forms.require(term);
  };
  const rows: { [Type in Exclude<Constraint, Decomposable>['type']]: (constraint: OfKind<Type>, id: number) => void } =
    {
      nvalue: postCount,
      atMostNValue: postCount,
      atLeastNValue: postCount,
      allDifferent: ({ vars, except }) => postDifferent(integers(vars), except),
      notAllEqual({ vars }) {
        const xs = [...new Set(integers(vars))];
        if (style.strong && xs.length === 2) return postDifferent(xs);
        if (xs.length === 0) program.require(fixed(0), '>=', fixed(1));
        for (const takers of takersOf(xs).values()) program.require(sum(takers), '<=', fixed(xs.length - 1));
      },
      table(constraint, id) {
        const vars = integers(constraint.vars);
        if (style.strong && isSmallPair(vars, constraint)) pairTableRows(program, vars, constraint);
        else tableRows(program, vars, constraint, id);
      },
      binPacking(constraint) {
        const vars = integers(constraint.vars);
        const ceiling = usage.ceilingFor([...new Set(vars)]);
        loadRows(program, vars, constraint, ceiling);
        if (sparing) leastUsedRow(program, vars, constraint, ceiling);
      },
      automaton: (c) => flowRows(program, integers(c.vars), c),
      circuit: () => notLinear('a circuit'),
      clauses: () => notLinear('a CNF input'),
    };
  const post = (constraint: Constraint, id: number): void =>
    isDecomposable(constraint)
      ? decomposed(constraint, problem).forEach(postCondition)
      : rows[constraint.type](constraint as never, id);
  const aim = ({ sense, term, scale = 1 }: Objective): void => {
    const { origin, unit, steps, least, most } = forms.scaled(
      linearForm(term),
      halvesOf(sense === 'minimize' ? '<=' : '>='),
    );
    const reach = most - least + Math.abs(steps.constant);
    // A relaxation's bound is summed exactly, whatever the solver rounds.
    requireWithin(reach, purpose === 'relax' ? Number.MAX_SAFE_INTEGER : LARGEST_TOTAL, "an objective's totals");
    program.objective = { sense, steps: merged(steps), reach, origin, unit, scale };
  };
  const postOrOmit = (constraint: Constraint, id: number): void => {
    try {
      post(constraint, id);
    } catch (error) {
      // The rows that it has so far all follow from it.
      const isBeyond = error instanceof TooLarge || (error instanceof NValueError && error.code === 'unsupported');
      if (purpose !== 'relax' || !isBeyond) throw error;
    }
  };
  const postAll = (chosen: (constraint: Constraint) => boolean): void =>
    problem.constraints.forEach((constraint, i) => {
      if (chosen(constraint)) at(constraintName(constraint), () => postOrOmit(constraint, i + 1));
    });

  // What counts comes first, so that the other rows can lean on its columns.
  const waits = (constraint: Constraint): boolean =>
    style.strong ? !counts(constraint) : constraint.type === 'binPacking';
  postAll((constraint) => !waits(constraint));
  if (problem.objective) at('the objective', () => aim(problem.objective!));
  postAll(waits);
  for (const clique of cliquesOver(pairs)) differentRows(program, clique, [], usage.ceilingFor(clique));
  return { program, ints };
}

function counts(constraint: Constraint): boolean {
  const within = (term: Term): boolean => isCall(term) && (term.op === 'nvalues' || term.args.some(within));
  return isNValue(constraint) || within(conditionOf(constraint) ?? 0);
}

/** The variables that are written once in the whole problem, and that in a list whose values are counted. */
function lonersOf({ domains, constraints, objective }: Problem): number[] {
  const mentions = new Int32Array(domains.length);
  const visit = (term: Term, counted: boolean): void => {
    if (typeof term === 'number') mentions[term] += counted ? 1 : 2;
    else if (isCall(term)) for (const arg of term.args) visit(arg, term.op === 'nvalues');
  };
  // A condition on one or two variables may be tabulated, and its counts with it, so only the objective's are taken.
  const pin = (term: Term): void => variablesOf(term).forEach((x) => visit(x, false));
  for (const constraint of constraints) {
    if (isNValue(constraint)) for (const term of constraint.vars) visit(term, true);
    (isNValue(constraint) ? [constraint.count] : termsOf(constraint)).forEach(pin);
  }
  for (const part of objective ? linearForm(objective.term).weights.keys() : []) {
    if (isCall(part) && part.op === 'nvalues') visit(part, false);
    else pin(part);
  }
  return [...mentions.keys()].filter((x) => mentions[x] === 1);
}

function isSmallPair(vars: readonly LpInteger[], { tuples }: Table): boolean {
  return (
    vars.length === 2 &&
    vars[0].domain.size * vars[1].domain.size <= MOST_PAIRS &&
    !tuples.some((tuple) => tuple.includes('*'))
  );
}

function pairTableRows(program: Program, [x, y]: readonly LpInteger[], { tuples, allowed }: Table): void {
  const listed = new Set(tuples.map((tuple) => tuple.join()));
  pairRows(program, x, y, (a, b) => listed.has(`${a},${b}`) === allowed, ALWAYS);
  // Both ways, so that a price that is tied to a choice has the choice's own bound.
  if (allowed) pairRows(program, y, x, (b, a) => listed.has(`${a},${b}`), ALWAYS);
}

function tableRows(program: Program, vars: readonly LpInteger[], { tuples, allowed }: Table, id: number): void {
  const cells = tuples.map((tuple) => tuple.map((value, i) => (value === '*' ? fixed(1) : vars[i].eq(value))));
  if (!allowed) {
    for (const row of cells) program.require(sum(row), '<=', fixed(row.length - 1));
    return;
  }
  const selectors = cells.map((row, r) => {
    const selector = program.column(`t${id}_${r + 1}`, 0, 1, (_, columns) =>
      Number(row.every((cell) => valueIn(cell, columns) === 1)),
    );
    for (const cell of row) program.require(selector, '<=', cell);
    return selector;
  });
  program.require(sum(selectors), '>=', fixed(1));
}
