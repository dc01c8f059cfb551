import type { Decoded } from '../formats/answer.js';
import type { Verdict } from '../formats/solution.js';
import type { Assignment } from '../model/model.js';
import { checkOptions, INPUT_OPTIONS, type InputOptions, RUN_OPTIONS, type RunOptions } from './options.js';
import { problemRequest } from './requests.js';
import { type File, type Input, Run } from './run.js';

/** Turns another solver's output into the model's values, after checking it against every clause. */
export async function decode(formula: File, answer: File, options: RunOptions = {}): Promise<Decoded> {
  return Run.with(checkOptions(options, RUN_OPTIONS), async (run) => {
    return run.wholeJob('decode', {
      formula: await run.file(formula, 'formula'),
      answer: await run.file(answer, 'answer'),
    });
  });
}

/** Verifies an assignment, a result of `solve`, or a file with either or with a PACE solution. */
export async function check(
  input: Input,
  solution: Assignment | { assignment?: Assignment } | File,
  given: InputOptions = {},
): Promise<Verdict> {
  const options = checkOptions(given, INPUT_OPTIONS);
  return Run.with(options, async (run) => {
    const request = problemRequest(await run.input(input), options);
    return run.wholeJob('check', { ...request, solution: await run.input(solution, 'solution') });
  });
}
