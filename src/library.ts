/**
 * The functions as a program calls them. The command line calls those of api/ directly, and differs in two ways: its
 * arguments cannot change under it, and its options are flags.
 */
import * as heading from './api/columns.js';
import * as encoding from './api/encode.js';
import * as counting from './api/enumerate.js';
import * as learning from './api/nogoods.js';
import { INPUT_OPTIONS, type OptionTable, RUN_OPTIONS } from './api/options.js';
import type { WithProof } from './api/proof.js';
import * as propagating from './api/propagate.js';
import type { Answer, Result } from './api/result.js';
import type { Input } from './api/run.js';
import { snapshot } from './api/snapshot.js';
import * as solving from './api/solve.js';
import * as verifying from './api/verify.js';
import { withOptionNames } from './api/wording.js';
import { NValueError } from './base/errors.js';
import type { AssignmentOf } from './model/model.js';

/** One function's message may point to another's option. */
const TABLES: OptionTable[] = [];

/** All that a verdict's reason may name, among the names of variables. */
const BOUNDS: OptionTable = { atMost: INPUT_OPTIONS.atMost, atLeast: INPUT_OPTIONS.atLeast };

/** `work` takes `inputs` arguments of data, and then options of `table`. */
export function forPrograms<Work extends (...args: never[]) => Promise<object>>(
  work: Work,
  table: OptionTable,
  inputs: number = 1,
): Work {
  TABLES.push(table);
  const call = async (...args: unknown[]): Promise<object> => {
    const texts = new Set<string>();
    const onText = (text: unknown): void => {
      if (typeof text === 'string' && /--[a-z]/.test(text)) texts.add(text);
    };
    const reword = (message: string): string => withOptionNames(message, TABLES, texts);
    try {
      const data = Array.from({ length: inputs }, (_, i) => snapshot(args[i], onText));
      const options = withWarnings(args[inputs], table, reword);
      for (const option of Object.values(options ?? {})) [option].flat().forEach(onText);
      const value = await work(...([...data, options] as never[]));
      if ('reason' in value && typeof value.reason === 'string')
        value.reason = withOptionNames(value.reason, [BOUNDS], texts);
      return value;
    } catch (error) {
      if (!(error instanceof NValueError) || reword(error.message) === error.message) throw error;
      throw new NValueError(error.code, reword(error.message));
    }
  };
  return Object.defineProperty(call, 'name', { value: work.name }) as unknown as Work;
}

/** The same options, inherited ones included, with each warning reworded on its way to `onWarning`. */
function withWarnings(given: unknown, table: OptionTable, reword: (message: string) => string): unknown {
  const options = given as Record<string, unknown> | undefined;
  const onWarning = options?.onWarning;
  if (typeof onWarning !== 'function') return given;
  return {
    ...Object.fromEntries(Object.keys(table).map((name) => [name, options![name]])),
    ...options,
    onWarning: (message: string) => onWarning(reword(message)),
  };
}

interface Solve {
  /** Decides or optimises. A time-out or an aborted signal resolves to the best answer so far. */
  <const I extends Input>(
    input: I,
    options?: solving.SolveOptions<AssignmentOf<I>> & { all?: false },
  ): Promise<Answer<AssignmentOf<I>> & WithProof>;
  /** With `all`, the solutions go to `onSolution` or into `solutions`, and there is no `assignment`. */
  <const I extends Input>(input: I, options?: solving.SolveOptions<AssignmentOf<I>>): Promise<Result<AssignmentOf<I>>>;
}

/** Solves, and reports what was learned. */
type Nogoods = (input: Input, options?: learning.NogoodOptions) => Promise<learning.NogoodResult & Answer>;

export const solve = forPrograms(solving.solve, solving.SOLVE_OPTIONS) as Solve;
export const nogoods = forPrograms(learning.nogoods, learning.NOGOOD_OPTIONS) as Nogoods;
export const count = forPrograms(counting.count, counting.COUNT_OPTIONS);
export const encode = forPrograms(encoding.encode, encoding.ENCODE_OPTIONS);
export const propagate = forPrograms(propagating.propagate, propagating.PROPAGATE_OPTIONS);
export const columns = forPrograms(heading.columns, heading.COLUMNS_OPTIONS);
export const check = forPrograms(verifying.check, INPUT_OPTIONS, 2);
export const decode = forPrograms(verifying.decode, RUN_OPTIONS, 2);
