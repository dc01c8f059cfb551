import { unpacked } from '../formats/compressed.js';
import type { Decoded } from '../formats/answer.js';
import { decodeAnswer } from '../formats/decode.js';
import { isBinaryProof } from '../formats/drat.js';
import { isFile, openingOf, type ProblemSource } from '../formats/read.js';
import { checkSolution, type Verdict } from '../formats/solution.js';
import type { Source } from '../formats/source.js';
import { checkProofFiles } from '../lab/proof.js';
import { boundObjective } from '../model/bound.js';
import { at } from '../base/errors.js';
import type { Host } from './host.js';
import { loadProblem, type ProblemRequest } from './load.js';

export async function decodeJob({ formula, answer }: { formula: Source; answer: Source }): Promise<Decoded> {
  return decodeAnswer(await unpacked(formula), await unpacked(answer));
}

export async function checkJob(request: ProblemRequest & { solution: ProblemSource }, host: Host): Promise<Verdict> {
  const source: ProblemSource = isFile(request.source) ? await unpacked(request.source) : request.source;
  const solution: ProblemSource = isFile(request.solution) ? await unpacked(request.solution) : request.solution;
  if (
    isFile(source) &&
    isFile(solution) &&
    /^p\s+cnf\b/i.test(openingOf(source)) &&
    (isBinaryProof(solution) || !/^[{sv]/i.test(openingOf(solution)))
  ) {
    return checkProofFiles(source, solution);
  }
  const problem = await loadProblem({ source, inputFormat: request.inputFormat, layout: request.layout }, host);
  const bounded = at(source.name, () => boundObjective(problem, request));
  const verdict = checkSolution(bounded, solution);
  if (!verdict.valid && problem.assumed)
    host.report({ type: 'warning', message: `${source.name}: ${problem.assumed.words}` });
  // A bound drops the objective, and a stated cost is held against it all the same.
  const unbounded = bounded === problem || !verdict.valid ? verdict : checkSolution(problem, solution);
  return unbounded.valid ? verdict : unbounded;
}
