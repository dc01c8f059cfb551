/** Which methods run on which thread. The first thread starts alone, and asks for the others if that does not settle a plan. */
import { NValueError } from '../base/errors.js';
import { parameters } from '../base/parameters.js';
import { range } from '../model/problem.js';
import type { Assistance } from './assistance.js';
import type { PartData, Plan } from './detect/plan.js';
import { METHODS } from './methods.js';
import { Board } from './schedule/board.js';
import { type Method, Portfolio, type PortfolioContext } from './schedule/portfolio.js';

const TALLY_EVERY_MS = 50;
/** Threads past this many would only wait for the board's lock. */
const MOST_THREADS = 64;
/** From one thread's seed to the next's: more than any thread has methods, which take the seeds between. */
const SEED_STEP = 1_000_003;
/** CaDiCaL takes no larger seed. */
const MOST_SEED = 2_000_000_000;

function methodsWhere(parts: readonly PartData[], wanted: (method: Method<PartData>) => boolean): Method<PartData>[] {
  return Object.values(METHODS).filter(
    (method) => parameters.weight[method.name] > 0 && wanted(method) && parts.some(method.applies),
  );
}

/** Threads count from 0. Past the second, they repeat some methods of the first and the second in turn. */
function methodsOf(index: number, parts: readonly PartData[]): Method<PartData>[] {
  const like = index % 2 === 0 ? 'first' : 'second';
  return methodsWhere(
    parts,
    ({ thread, more }) => more === 'every' || (thread === like && (index < 2 || more === 'alternate')),
  );
}

export interface Threads {
  note(message: string): void;
  threads: number;
  askForHelp(assistance: Assistance): void;
}

export class Team {
  readonly portfolio: Portfolio<PartData>;
  /** The work after which the other threads' methods start, until they have. */
  #patience?: number;

  constructor(
    readonly plan: Plan,
    private readonly context: PortfolioContext & Threads,
  ) {
    const { parts, board } = plan;
    const { plainThreads, weightedThreads, generalThreads } = parameters.delay;
    const weighted = parts.some((data) => data.kind === 'cover' && data.costs.some((cost) => cost !== 1));
    this.#patience = parts.at(-1)?.kind === 'general' ? generalThreads : weighted ? weightedThreads : plainThreads;
    this.portfolio = new Portfolio(board, parts, context);
    this.portfolio.enrol(methodsOf(0, parts));
  }

  async round(): Promise<void> {
    const { portfolio } = this;
    if (this.#patience !== undefined && (portfolio.work >= this.#patience || !portfolio.busy)) this.#widen();
    if (portfolio.busy) await portfolio.round();
    else if (this.context.threads > 1) this.plan.board.waitForChange();
    else throw new NValueError('internal', 'every method ended without an answer');
  }

  /** Gives the counts of all its threads, in the order of TALLIED. */
  end(): number[] {
    this.plan.board.close();
    this.portfolio.dismiss();
    return this.portfolio.tally().map((count, i) => count + this.plan.board.tally[i]);
  }

  #widen(): void {
    const { parts, board } = this.plan;
    const { seed, maxClauses, note, askForHelp } = this.context;
    const threads = Math.min(this.context.threads, MOST_THREADS);
    const others = range(1, threads - 1).filter((index) => index === 1 || methodsOf(index, parts).length > 0);
    const place = ['this thread', 'a second thread'][others.length] ?? `${others.length} more threads`;
    note(`not settled at once, so more methods start on ${place}`);
    for (const index of others) askForHelp({ parts, board: board.data, index, seed, maxClauses });
    if (threads === 1) this.portfolio.enrol(methodsWhere(parts, ({ thread }) => thread === 'second'));
    this.#patience = undefined;
  }
}

export async function assist(assistance: Assistance, stopped: () => boolean): Promise<void> {
  const { parts, index, maxClauses } = assistance;
  const seed = index === 1 ? assistance.seed : (assistance.seed + index * SEED_STEP) % MOST_SEED;
  const board = new Board(assistance.board);
  const over = (): boolean => board.closed || stopped();
  const portfolio = new Portfolio(board, parts, { seed, maxClauses, over });
  let told = portfolio.tally();
  const tell = (): void => {
    const counts = portfolio.tally();
    board.addToTally(counts.map((count, i) => count - told[i]));
    told = counts;
  };
  portfolio.enrol(methodsOf(index, parts));
  for (let toldAt = 0; portfolio.busy && !over();) {
    await portfolio.round();
    if (performance.now() < toldAt + TALLY_EVERY_MS) continue;
    tell();
    toldAt = performance.now();
  }
  portfolio.dismiss();
  tell();
}
