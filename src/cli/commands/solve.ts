import type { Count } from '../../api/enumerate.js';
import type { Progress } from '../../api/options.js';
import type { Listed, Result } from '../../api/result.js';
import { SOLVE_OPTIONS, type SolveOptions, solveOrList } from '../../api/solve.js';
import type { Ledger } from '../../jobs/ledger.js';
import type { Outline } from '../../jobs/protocol.js';
import { NValueError } from '../../base/errors.js';
import type { Books } from '../account.js';
import {
  ANSWER_OPTIONS,
  type AnswerFlags,
  answerLines,
  asideLines,
  checkStyle,
  exitStatus,
  listEnd,
  listedLines,
  methodLines,
} from '../answer-text.js';
import { type Command, INPUT_OPERAND, type Invocation } from '../command.js';

type Flags = SolveOptions & AnswerFlags;

export const solveCommand: Command<Flags> = {
  name: 'solve',
  operands: INPUT_OPERAND,
  help: 'Decide or optimise a model',
  options: { ...SOLVE_OPTIONS, ...ANSWER_OPTIONS },
  examples: ['solve queens:8', 'solve graph.gr --output pace', 'solve instance.xml.lzma --output xcsp3'],
  async run({ operands: [input], flags, terminal }: Invocation<Flags>): Promise<number> {
    const { json, output, satExitCodes, ...options } = flags;
    const style: AnswerFlags = { json, output, satExitCodes };
    checkStyle(style);
    if (output === 'csv' && options.all)
      throw new NValueError('usage', '--output csv holds one solution, so it does not work with --all');
    let announced: number | undefined;
    const onProgress = (progress: Progress): void => {
      // The competition wants each improvement as it comes.
      if (output === 'xcsp3' && progress.objective !== announced)
        void terminal.print(`o ${(announced = progress.objective)}`);
      flags.onProgress?.(progress);
    };
    const onSolution = options.all ? (solution: Listed) => terminal.print(listedLines(solution, style)) : undefined;
    let ledger: Ledger | undefined;
    let books: Books | undefined;
    const onOutline = (outline: Outline): void => {
      checkStyle(style, outline);
      books = ledger && { ...ledger, names: outline.names, labels: outline.labels };
    };
    const accounted = !json && !options.all && (output === undefined || output === 'text' || output === 'csv');
    const watchers = { onOutline, onLedger: accounted ? (sent: Ledger) => void (ledger = sent) : undefined };
    const result = await solveOrList(input, { ...options, onProgress, onSolution }, watchers);
    await terminal.print(
      options.all ? listEnd(result as Result & Count, style) : answerLines(result, style, input, books),
    );
    for (const line of asideLines(result, style)) terminal.note(line);
    if (options.verbose) for (const line of methodLines(result.stats)) terminal.note(line);
    return exitStatus(result, style);
  },
};
