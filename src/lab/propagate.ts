/** What unit propagation alone makes of a problem under one encoding. */
import { FALSE, type Lit, TRUE } from '../../encodings/cnf.js';
import type { IntVar } from '../../encodings/int-var.js';
import { rank } from '../../encodings/sorted.js';
import { isPropagator } from '../compile/globals.js';
import type { CompileSettings } from '../compile/settings.js';
import { fits } from '../compile/size.js';
import { constraintName } from '../model/checker.js';
import { clipped, type Domain, domainFrom, isWide, membersOf, spansOf } from '../model/domain.js';
import { showCode, valuesOf } from '../model/labels.js';
import type { Value } from '../model/model.js';
import type { Problem } from '../model/problem.js';
import type { Assumption } from './assumption.js';
import { type Cells, cellsOf } from './cells.js';
import { Explainer, type Explanation, type Origin } from './explain.js';
import { Implications } from './implications.js';
import { inferences } from './inferences.js';
import { compiled, postedLazily, type Wide } from './posted.js';

/** By variable, its values. One too wide for a literal a value has ranges among them, written as in a model: `"1..86400"`. */
export type Domains = Record<string, Value[]>;

export interface Propagation {
  encoding: string;
  consistent: boolean;
  /** What is left; absent after a failure. */
  domains?: Domains;
  /** The model's own domains, and what the assumptions leave of them. */
  declared: Domains;
  before: Domains;
  /** With `explain`: one for each value that propagation removed or wide bound that it moved, or one for the failure. */
  explanations?: Explanation[];
  /** With `cells`: the bounds of each cell of M and E; after a failure, as they stood then. */
  cells?: Cells;
}

const DOMAIN: Origin = { kind: 'domain' };

/** The engine's own reasoning on a cycle of differences belongs to no one constraint. */
const CYCLE: Origin = { kind: 'constraint', name: 'a cycle of constraints' };

function named({ names, labels, domains: declared }: Problem, domains: readonly Domain[], inRanges: boolean): Domains {
  const written = (domain: Domain, i: number): Value[] =>
    inRanges && isWide(declared[i]) && domain.size > 0
      ? spansOf(domain).map(([from, to]) => (from === to ? from : `${from}..${to}`))
      : valuesOf(labels, membersOf(domain));
  return Object.fromEntries(domains.map((domain, i) => [names[i], written(domain, i)]));
}

export function propagateProblem(
  problem: Problem,
  given: CompileSettings,
  assumptions: readonly Assumption[],
  { explain, cells }: { explain: boolean; cells: boolean },
): Propagation {
  // Nothing is searched here, so the best that `auto` can be is the smallest of the strongest.
  const eager = { ...given, encoding: given.encoding === 'auto' ? 'ladder' : given.encoding, visibleBounds: explain };
  const lazy = given.encoding === 'auto' ? 'lazy-pyramid' : given.encoding;
  const isLazy = isPropagator(lazy) && problem.domains.some(isWide) && !fits(problem, eager);
  const encoding = isLazy ? lazy : eager.encoding;
  const options = { meanings: explain || cells, showValue: (code: number): string => showCode(problem.labels, code) };
  const { cnf, variables, firstClauses, propagators } = isLazy
    ? postedLazily(problem, lazy, options)
    : compiled(problem, eager, options);
  const origins: Origin[] = problem.constraints.map((c): Origin => ({ kind: 'constraint', name: constraintName(c) }));
  origins.push({ kind: 'constraint', name: 'the objective' });
  const starts = [...firstClauses];
  const begin = (origin: Origin): void => {
    starts.push(cnf.clauses);
    origins.push(origin);
  };
  for (const { variable, words, literal } of assumptions) {
    begin(DOMAIN);
    const assumed = literal(variables[variable]);
    begin({ kind: 'assumption', words });
    cnf.add(assumed);
  }
  if (propagators) {
    begin(DOMAIN);
    const { context, sourceOf } = propagators();
    for (const { clause, by } of inferences(context, explain || cells)) {
      begin(by === undefined ? DOMAIN : (origins[sourceOf(by)] ?? CYCLE));
      cnf.addClause(clause);
    }
  }
  const implications = new Implications(cnf);
  const explainer = new Explainer(cnf, implications, (clause) => origins[rank(starts, clause + 1) - 1] ?? DOMAIN);

  const before = [...problem.domains];
  for (const { variable, left } of assumptions) before[variable] = left(before[variable]);
  const start = {
    declared: named(problem, problem.domains, isLazy),
    before: named(problem, before, isLazy),
    ...(cells && { cells: cellsOf(cnf, implications, !propagators) }),
  };
  const { conflict } = implications;
  if (conflict !== undefined) {
    return { encoding, consistent: false, ...start, ...(explain && { explanations: [explainer.failure(conflict)] }) };
  }

  const removed = (literal: Lit): boolean => literal === FALSE || (literal !== TRUE && implications.isFalse(literal));
  const after = variables.map((x, i) => {
    if ('values' in x) return domainFrom(x.values.filter((value) => !removed(x.eq(value))));
    const [low, high] = x.bounds();
    return clipped(before[i], low.value, high.value);
  });
  const ofValues = (x: IntVar, domain: Domain): Explanation[] =>
    membersOf(domain)
      .filter((value) => removed(x.eq(value)))
      .map((value) => explainer.literal(-x.eq(value), `${x.name} ≠ ${cnf.showValue(value)}`));
  const ofBounds = (x: Wide, { min, max }: Domain): Explanation[] =>
    x
      .bounds()
      .flatMap(({ value, literal }, side) =>
        value === [min, max][side] ? [] : explainer.literal(literal, `${x.name} ${'≥≤'[side]} ${cnf.showValue(value)}`),
      );
  const explanations =
    explain && variables.flatMap((x, i) => ('values' in x ? ofValues(x, before[i]) : ofBounds(x, before[i])));
  return {
    encoding,
    consistent: true,
    domains: named(problem, after, isLazy),
    ...start,
    ...(explanations && { explanations }),
  };
}
