import type { SolveRequest } from '../jobs/solve.js';
import type { NogoodFilter, NogoodSummary } from '../lab/nogoods.js';
import { NValueError } from '../base/errors.js';
import type { Assignment, AssignmentOf } from '../model/model.js';
import { COUNT_OPTIONS, type CountOptions, listSolutions } from './enumerate.js';
import { checkOptions, type OptionTable, SOLVER_OPTIONS, type SolverOptions } from './options.js';
import { describeProof, type WithProof } from './proof.js';
import { compileSettings, problemRequest, solveRequest } from './requests.js';
import type { Listed, Result } from './result.js';
import { type Input, Run } from './run.js';
import { explainConflict, search, type Searched, type Watchers } from './search.js';
import { systemFor } from '../hosts/platform.js';

export interface SearchOptions extends SolverOptions {
  /** The file for a DRUP proof. It is written only if the answer is UNSATISFIABLE or OPTIMUM. */
  proof?: string;
}

export interface SolveOptions<A = Assignment> extends SearchOptions, Pick<CountOptions<A>, 'limit' | 'onSolution'> {
  /** Lists every solution, or with an objective every optimal one: to `onSolution`, or else in the result. */
  all?: boolean;
  /** Adds to an UNSATISFIABLE result a minimal set of constraints that clash. */
  explain?: boolean;
}

export const SEARCH_OPTIONS = {
  ...SOLVER_OPTIONS,
  proof: { kind: 'text', help: 'Write a DRUP proof of UNSATISFIABLE or OPTIMUM to this file' },
} as const satisfies OptionTable;

export const SOLVE_OPTIONS = {
  ...SEARCH_OPTIONS,
  explain: { kind: 'flag', help: 'If there is no solution, name a minimal set of constraints that clash' },
  all: { kind: 'flag', help: 'Stream every solution; with an objective, every optimal one' },
  limit: { ...COUNT_OPTIONS.limit, help: 'With --all, stop after this many' },
  onSolution: COUNT_OPTIONS.onSolution,
} as const satisfies OptionTable;

/** Decides or optimises. A time-out or an aborted signal resolves to the best answer so far. */
export async function solve<const I extends Input>(
  input: I,
  options: SolveOptions<AssignmentOf<I>> = {},
): Promise<Result<AssignmentOf<I>> & WithProof> {
  return (await solveOrList(input, options as SolveOptions, {})) as Result<AssignmentOf<I>>;
}

export async function solveOrList(input: Input, given: SolveOptions, watchers: Watchers): Promise<Result & WithProof> {
  const { all, limit, onSolution, explain, ...options } = checkOptions(given, SOLVE_OPTIONS);
  if (!all && (limit !== undefined || onSolution))
    throw new NValueError('usage', `${onSolution ? 'onSolution' : '--limit'} needs --all`);
  if (!all) return solveWatching(input, options, { ...watchers, explain });
  if (explain) throw new NValueError('usage', '--explain does not work with --all');
  if (options.proof) throw new NValueError('usage', '--proof does not work with --all');
  const solutions: Listed[] = [];
  const keep = (solution: Listed): void => void solutions.push(solution);
  return {
    ...(await listSolutions(input, { ...options, limit, onSolution: onSolution ?? keep }, watchers)),
    ...(!onSolution && { solutions }),
  };
}

export async function solveWatching(
  input: Input,
  given: SearchOptions,
  { nogoods, explain, ...watchers }: Watchers & { nogoods?: NogoodFilter; explain?: boolean },
): Promise<Result & WithProof & { summary?: NogoodSummary }> {
  const options = checkOptions(given, SEARCH_OPTIONS);
  const { proof } = options;
  if (proof !== undefined) systemFor('--proof').refuseOverwrite(input, proof);
  const { result, summary, refuted, obstacle } = await Run.with(options, async (run) => {
    const request: SolveRequest = { ...solveRequest(await run.input(input), options), nogoods };
    const searched = await searchAndWrite(run, request, proof, watchers);
    if (!explain || searched.result.status !== 'UNSATISFIABLE') return searched;
    // Whether constraints clash does not depend on the method, so the strongest is used.
    const settings = compileSettings({ ...options, encoding: 'auto' });
    const problem = problemRequest(request.source, options);
    const explained = await explainConflict(run, { ...problem, ...settings, seed: request.seed });
    return { ...searched, result: { ...searched.result, ...explained } };
  });
  const answer = { ...result, ...(summary && { summary }) };
  if (proof === undefined) return answer;
  if (refuted) return { ...answer, proof: describeProof(proof, input, options, refuted) };
  const provable = result.status === 'UNSATISFIABLE' || result.status === 'OPTIMUM';
  const cause = obstacle ?? (provable ? 'the work on it was stopped' : `the answer is ${result.status}`);
  options.onWarning?.(`no proof was written: ${cause}`);
  return answer;
}

function searchAndWrite(
  run: Run,
  request: SolveRequest,
  proof: string | undefined,
  watchers: Watchers,
): Promise<Searched> {
  if (proof === undefined) return search(run, request, watchers);
  return systemFor('--proof').writeWhole(
    proof,
    (file, path) => search(run, { ...request, proof: { file, path } }, watchers),
    (found) => found.refuted !== undefined,
    run.signal,
  );
}
