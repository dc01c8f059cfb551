import { fixObjectives } from '../model/bound.js';
import { at, NValueError } from '../base/errors.js';
import { type Problem, soleNValue } from '../model/problem.js';
import { enumerate, type Enumeration } from '../search/enumerate.js';
import type { Solution } from '../search/findings.js';
import { openSession } from '../search/session.js';
import { Batch } from './batch.js';
import type { Host } from './host.js';
import { loadProblem, reportOutline } from './load.js';
import type { SolveRequest } from './solve.js';

export interface EnumerateRequest extends SolveRequest, Enumeration {
  /** The objectives' values in the solutions to list. */
  optima?: number[];
  /** If false, each solution is streamed as null. */
  wanted: boolean;
}

/** Resolves to whether the list is complete. */
export async function enumerateJob(request: EnumerateRequest, host: Host): Promise<boolean> {
  return enumerateProblem(await loadProblem(request, host), request, host);
}

export async function enumerateProblem(asked: Problem, request: EnumerateRequest, host: Host): Promise<boolean> {
  const { source, sets, seed, learn, branch, optima, wanted } = request;
  const problem = optima ? fixObjectives(asked, optima) : asked;
  if (sets && !soleNValue(asked)) {
    throw new NValueError(
      'usage',
      `${source.name}: --sets counts the values of one NValue constraint, and this input has none or several`,
    );
  }
  const { fault, warning } = problem.projection ?? {};
  if (fault) throw new NValueError('input', fault);
  if (warning) host.report({ type: 'warning', message: warning });
  reportOutline(problem, host);
  // The caller finds the optimum, and asks again.
  if (problem.objective) return false;
  return at(source.name, async () => {
    const batch: Batch<Solution | null> = new Batch(host);
    const context = { ...host, seed, learn, branch, manyCalls: true };
    const push = (solution: Solution): void => batch.push(wanted ? solution : null);
    const isAuto = request.encoding === 'auto' && request.solver === 'cadical' && !request.solverCommand;
    const session = await openSession(problem, request, context).catch((error: unknown) => {
      if (!isAuto || !(error instanceof NValueError) || error.code !== 'limit') throw error;
    });
    const complete = session
      ? enumerate(session, problem, { ...request, asked }, push)
      : (await import('../search/enumerate-wide.js')).enumerateWide(problem, { ...request, asked }, context, push);
    session?.close();
    batch.flush();
    return complete;
  });
}
