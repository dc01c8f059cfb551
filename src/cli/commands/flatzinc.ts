/** The solver's side of MiniZinc's protocol. minizinc/fzn-nvalue.cjs runs this command. */
import { checkOptions, type OptionTable, SOLVER_OPTIONS, type SolverOptions } from '../../api/options.js';
import { requireAbility, solveRequest } from '../../api/requests.js';
import { ResultBuilder } from '../../api/result.js';
import { Run } from '../../api/run.js';
import { NValueError, quote } from '../../base/errors.js';
import type { FlatZincRequest } from '../../jobs/flatzinc.js';
import type { JobEvent } from '../../jobs/protocol.js';
import type { Output } from '../../model/problem.js';
import type { Solution } from '../../search/findings.js';
import { can } from '../../solvers/table.js';
import type { Command, Invocation } from '../command.js';
import { solutionLines, statisticsLines, statusLines } from '../flatzinc-text.js';
import type { Terminal } from '../terminal.js';

interface Flags extends SolverOptions {
  all?: boolean;
  limit?: number;
  intermediate?: boolean;
  freeSearch?: boolean;
  randomSeed?: string;
  statistics?: boolean;
  timeLimit?: number;
}

const { solver, solverCommand, threads, verbose, learn, branch, encoding, sum, impliedSum, maxClauses } =
  SOLVER_OPTIONS;

const OPTIONS = {
  all: { kind: 'flag', help: 'Print every solution; with an objective, each better one' },
  limit: { kind: 'integer', min: 0, help: 'The same, but stop after this many (0 for no limit)' },
  intermediate: { kind: 'flag', help: 'With an objective, print each better solution' },
  freeSearch: { kind: 'flag', help: 'Let the search depart from the annotations' },
  randomSeed: { kind: 'text', help: 'Seed for random choices: any integer' },
  statistics: { kind: 'flag', help: 'Print statistics at the end' },
  timeLimit: { kind: 'integer', min: 0, help: 'Stop after this many milliseconds (0 for no limit)' },
  threads: { ...threads, min: 0, help: `${threads.help}; 0 is the default` },
  ...{ solver, solverCommand, verbose, learn, branch, encoding, sum, impliedSum, maxClauses },
} as const satisfies OptionTable;

/** MiniZinc passes seeds of 64 bits, and to any solver that takes the flag, so a back end with no seed goes without. */
function seedOf({ randomSeed: text, solver = 'cadical', solverCommand }: Flags): number | undefined {
  if (text === undefined) return undefined;
  if (!/^-?\d+$/.test(text)) throw new NValueError('usage', `--random-seed must be an integer; found ${quote(text)}`);
  if (!can(solverCommand ? undefined : solver, 'seed')) return undefined;
  return Number(BigInt.asUintN(64, BigInt(text)) % BigInt(SOLVER_OPTIONS.seed.max));
}

class Session {
  solutions: number = 0;
  readonly builder: ResultBuilder;
  #outputs: readonly Output[] = [];
  #lists: boolean = false;
  #unprinted?: Solution;

  /** It prints the first `improvements` as they come or, if that is 0, only the best at the end. */
  constructor(
    private readonly run: Run,
    private readonly options: SolverOptions,
    private readonly improvements: number,
    private readonly terminal: Terminal,
  ) {
    this.builder = new ResultBuilder(options.encoding!);
  }

  /** Resolves to whether the search is complete. */
  async search(request: FlatZincRequest): Promise<boolean> {
    const onEvent = (event: JobEvent): Promise<void> => this.#take(event);
    let listedAll: boolean | undefined;
    try {
      listedAll = await this.run.job('flatzinc', request, { onEvent, external: !!request.solverCommand });
    } finally {
      // It has been checked, even if the solver then ran out of memory.
      if (this.#unprinted) await this.#print(this.#unprinted);
    }
    if (this.#lists) return listedAll === true || (this.#outputs.length === 0 && this.solutions > 0);
    return this.builder.status === 'OPTIMUM' || this.builder.status === 'UNSATISFIABLE';
  }

  async #take(event: JobEvent): Promise<void> {
    const { run, improvements } = this;
    if (event.type === 'solution' && improvements > 0 && this.solutions === improvements) return;
    this.builder.take(event);
    if (event.type === 'outputs') {
      this.#outputs = event.outputs;
      this.#lists = event.lists;
      if (event.lists) requireAbility(this.options, 'clauses', 'listing solutions');
    } else if (event.type === 'stream') {
      for (const solution of event.data as Solution[]) await this.#print(solution);
    } else if (event.type === 'solution' && improvements === 0) {
      this.#unprinted = event;
    } else if (event.type === 'solution') {
      await this.#print(event);
      if (this.solutions === improvements) run.stop();
    }
  }

  #print({ values }: Solution): Promise<void> {
    this.solutions++;
    return this.terminal.print(solutionLines(this.#outputs, values));
  }
}

export const flatzincCommand: Command<Flags> = {
  name: 'flatzinc',
  operands: { input: 'A FlatZinc file, or - for standard input' },
  help: 'Solve FlatZinc and answer as MiniZinc expects',
  options: OPTIONS,
  examples: ['flatzinc model.fzn --all --statistics'],
  async run({ operands: [input], flags, terminal }: Invocation<Flags>): Promise<number> {
    const { all, limit, intermediate, statistics, timeLimit } = flags;
    const options = checkOptions<SolverOptions>(
      {
        ...Object.fromEntries(Object.entries(flags).filter(([name]) => name in SOLVER_OPTIONS)),
        inputFormat: 'fzn',
        seed: seedOf(flags),
        threads: flags.threads || undefined,
        // MiniZinc's clock has run since the process started.
        timeout: timeLimit ? Math.max(timeLimit - performance.now(), 0) / 1000 : undefined,
      },
      SOLVER_OPTIONS,
    );
    await Run.with(options, async (run) => {
      const source = await run.file(input, 'model');
      const request = solveRequest(source, options);
      // Standard input may have been cut short.
      if (run.stopped) return terminal.print(statusLines(0, false));
      const several = all || limit !== undefined;
      const most = limit || Infinity;
      const session = new Session(run, options, several || intermediate ? most : 0, terminal);
      const complete = await session.search({ ...request, freeSearch: flags.freeSearch, listed: several ? most : 0 });
      const { solutions, builder } = session;
      const lines = [
        ...statusLines(solutions, complete),
        ...(statistics ? statisticsLines(builder.result(), solutions) : []),
      ];
      if (lines.length > 0) await terminal.print(lines);
    });
    return 0;
  },
};
