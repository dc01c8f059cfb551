/** What unit propagation alone makes of a problem under one encoding. */
import { Cnf, FALSE, type Lit, TRUE } from '../../encodings/cnf.js';
import { rank } from '../../encodings/sorted.js';
import { compile } from '../compile/compile.js';
import type { CompileSettings } from '../compile/settings.js';
import { measure } from '../compile/size.js';
import { codeFor } from '../engine/integers/integers.js';
import { Globals } from '../engine/lab/globals.js';
import { State } from '../engine/sat/state.js';
import { constraintName } from '../model/checker.js';
import { type Domain, domainFrom, filtered, membersOf } from '../model/domain.js';
import { showCode, valuesOf } from '../model/labels.js';
import type { Value } from '../model/model.js';
import type { Problem } from '../model/problem.js';
import type { Assumption } from './assumption.js';
import { type Cells, cellsOf } from './cells.js';
import { Explainer, type Explanation, type Origin } from './explain.js';
import { Implications } from './implications.js';
import { inferences } from './inferences.js';

export type Domains = Record<string, Value[]>;

export interface Propagation {
  encoding: string;
  consistent: boolean;
  /** What is left; absent after a failure. */
  domains?: Domains;
  /** The model's own domains, and what the assumptions leave of them. */
  declared: Domains;
  before: Domains;
  /** With `explain`: one for each value that propagation removed, or one for the failure. */
  explanations?: Explanation[];
  /** With `cells`: the bounds of each cell of M and E; after a failure, as they stood then. */
  cells?: Cells;
}

const DOMAIN: Origin = { kind: 'domain' };

export function propagateProblem(
  problem: Problem,
  given: CompileSettings,
  assumptions: readonly Assumption[],
  { explain, cells }: { explain: boolean; cells: boolean },
): Propagation {
  // Nothing is searched here, so the best that `auto` can be is the smallest of the strongest.
  const encoding = given.encoding === 'auto' ? 'ladder' : given.encoding;
  const settings: CompileSettings = { ...given, encoding, visibleBounds: explain };
  measure(problem, settings);
  const cnf = new Cnf({
    meanings: explain || cells,
    showValue: (code: number): string => showCode(problem.labels, code),
  });
  const { ints, firstClauses, globals } = compile(problem, settings, cnf);
  const origins: Origin[] = problem.constraints.map((c): Origin => ({ kind: 'constraint', name: constraintName(c) }));
  origins.push({ kind: 'constraint', name: 'the objective' });
  const starts = [...firstClauses];
  for (const { variable, words, literal } of assumptions) {
    starts.push(cnf.clauses);
    origins.push({ kind: 'assumption', words });
    cnf.add(literal(ints[variable]));
  }
  if (globals.length > 0) {
    starts.push(cnf.clauses);
    origins.push(DOMAIN);
    const { context } = new Globals(new State(), globals);
    context.declared = (s) => {
      const x = context.integers.spelledOut(s & ~1);
      return codeFor(s & 1 ? x.le(x.max) : x.ge(x.min));
    };
    for (const { clause, by } of inferences(context, explain || cells)) {
      starts.push(cnf.clauses);
      origins.push(by === undefined ? DOMAIN : origins[globals[by - 1].source]);
      cnf.addClause(clause);
    }
  }
  const implications = new Implications(cnf);
  const explainer = new Explainer(
    cnf,
    implications,
    (clause) => origins[rank(starts, clause + 1) - 1] ?? { kind: 'domain' },
  );

  const named = (domains: readonly Domain[]): Domains =>
    Object.fromEntries(domains.map((values, i) => [problem.names[i], valuesOf(problem.labels, membersOf(values))]));
  const before = [...problem.domains];
  for (const { variable, allows } of assumptions) before[variable] = filtered(before[variable], allows);
  const start = {
    declared: named(problem.domains),
    before: named(before),
    ...(cells && { cells: cellsOf(cnf, implications, globals.length === 0) }),
  };
  const { conflict } = implications;
  if (conflict !== undefined) {
    return { encoding, consistent: false, ...start, ...(explain && { explanations: [explainer.failure(conflict)] }) };
  }

  const removed = (literal: Lit): boolean => literal === FALSE || (literal !== TRUE && implications.isFalse(literal));
  const after = ints.map((x) => domainFrom(x.values.filter((value) => !removed(x.eq(value)))));
  const explanations =
    explain &&
    ints.flatMap((x, i) =>
      membersOf(before[i])
        .filter((value) => removed(x.eq(value)))
        .map((value) => explainer.literal(-x.eq(value), `${x.name} ≠ ${cnf.showValue(value)}`)),
    );
  return { encoding, consistent: true, domains: named(after), ...start, ...(explanations && { explanations }) };
}
