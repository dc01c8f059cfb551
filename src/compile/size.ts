/**
 * A formula's size, before any of it is stored. The encoders run into a sink that keeps nothing, so the count is
 * exact by construction; they announce their large loops, so a hopeless formula fails at once.
 */
import { ClauseLimitError, Cnf } from '../../encodings/cnf.js';
import { grouped, NValueError } from '../base/errors.js';
import { NARROW } from '../model/domain.js';
import type { Problem } from '../model/problem.js';
import { compile } from './compile.js';
import type { CompileSettings, EncodingChoice } from './settings.js';
import { widestOf } from './width.js';

export interface Size {
  variables: number;
  clauses: number;
}

/** Smaller and weaker from left to right. */
const FALLBACKS: readonly EncodingChoice[] = ['ladder', 'occs'];

function dryRun(problem: Problem, settings: CompileSettings): Size | ClauseLimitError {
  const cnf = new Cnf({ maxClauses: settings.maxClauses, drain: () => {}, meanings: false });
  try {
    compile(problem, settings, cnf);
  } catch (error) {
    if (error instanceof ClauseLimitError) return error;
    throw error;
  }
  return { variables: cnf.variables, clauses: cnf.clauses };
}

export function fits(problem: Problem, settings: CompileSettings): boolean {
  try {
    return !(dryRun(problem, settings) instanceof ClauseLimitError);
  } catch (error) {
    if (error instanceof NValueError && error.code === 'limit') return false;
    throw error;
  }
}

function waysToShrink(problem: Problem): string[] {
  const { objective, domains } = problem;
  const smaller = domains.some(({ size }) => size > NARROW)
    ? `smaller domains (${widestOf(problem)})`
    : 'smaller domains';
  if (!objective) return [smaller];
  const flag = objective.sense === 'minimize' ? '--at-most' : '--at-least';
  // MiniZinc has no such flag.
  return [`a tight bound on the objective (in the model, or by ${flag})`, smaller];
}

/** Refuses a formula past the limit, and says what would fit. `raise` says how to lift the limit. */
export function measure(problem: Problem, settings: CompileSettings, raise: string = 'a higher --max-clauses'): Size {
  const size = dryRun(problem, settings);
  if (!(size instanceof ClauseLimitError)) return size;
  const remedies: string[] = [];
  for (const encoding of settings.encoding === 'auto'
    ? []
    : FALLBACKS.slice(FALLBACKS.indexOf(settings.encoding) + 1)) {
    const other = dryRun(problem, { ...settings, encoding });
    if (other instanceof ClauseLimitError) continue;
    remedies.push(`--encoding ${encoding}, which would fit with ${grouped(other.clauses)} clauses`);
    break;
  }
  if (remedies.length === 0) remedies.push(...waysToShrink(problem));
  throw new NValueError(
    'limit',
    `--encoding ${settings.encoding} needs at least ${grouped(size.needed)} clauses, and the limit is ` +
      `${grouped(size.limit)}. Try ${[...remedies, raise].join(', or ')}.`,
  );
}
