/** A FlatZinc model on a worker. What is asked of it depends on whether it has an objective, and it is read only once. */
import type { Host } from './host.js';
import { loadProblem } from './load.js';
import type { SolveRequest } from './solve.js';

export interface FlatZincRequest extends SolveRequest {
  /** The most solutions to list, if there is no objective. With 0, one is searched for instead. */
  listed: number;
  /** Whether the search may depart from the model's annotations. */
  freeSearch?: boolean;
}

/** Resolves to whether it has streamed every solution. */
export async function flatZincJob(request: FlatZincRequest, host: Host): Promise<boolean> {
  const problem = await loadProblem(request, host);
  const { outputs = [], objective } = problem;
  const lists = request.listed > 0 && !objective;
  host.report({ type: 'outputs', outputs, lists });
  if (!lists) {
    const { solveProblem } = await import('./solve.js');
    await solveProblem({ ...problem, keepsToSearch: !!problem.search?.length && !request.freeSearch }, request, host);
    return false;
  }
  const { enumerateProblem } = await import('./enumerate.js');
  // With no outputs, all solutions look alike.
  const limit = outputs.length > 0 ? request.listed : 1;
  // MiniZinc takes a list that is not known to be whole, which a count cannot.
  const { assumed, projection } = problem;
  const partial = assumed && projection?.fault?.endsWith(assumed.words);
  const asked = partial ? { ...problem, projection: { shown: projection!.shown } } : problem;
  return (await enumerateProblem(asked, { ...request, sets: false, wanted: true, limit }, host)) && !assumed;
}
