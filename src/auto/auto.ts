/** `auto`: picks a plan from the problem's structure, runs its methods on one thread or more, and reports what they find. */
import { NValueError } from '../base/errors.js';
import { parameters } from '../base/parameters.js';
import type { CompileSettings } from '../compile/settings.js';
import { isCnf, range } from '../model/problem.js';
import { presolve } from '../presolve/presolve.js';
import { descend } from '../search/descend.js';
import type { Findings } from '../search/findings.js';
import { openSession, type SearchContext, type SolveSettings } from '../search/session.js';
import { colouringPlan } from './detect/colouring.js';
import { generalPlan, isWide } from './detect/general.js';
import { type Goal, goalOf } from './detect/goal.js';
import { coverPlan } from './detect/hitting-set.js';
import type { PartData, Plan } from './detect/plan.js';
import { METHODS } from './methods.js';
import { Reporter } from './reporter.js';
import { Board, type BoardData, TALLIED } from './schedule/board.js';
import { type Method, Portfolio } from './schedule/portfolio.js';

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

/** All that another thread is told. */
export interface Assistance extends Pick<Plan, 'parts'> {
  board: BoardData;
  index: number;
  seed: number;
  maxClauses: number;
}

export interface AutoContext extends SearchContext {
  note(message: string): void;
  threads: number;
  askForHelp(assistance: Assistance): void;
}

export function planFor({ problem, cheapest, most }: Goal, settings: CompileSettings): Plan {
  if (!cheapest?.vars.length || cheapest.vars.some((x) => isWide(problem.domains[x])))
    return generalPlan(problem, most, settings, cheapest);
  const mayColour = cheapest.others.length > 0 && !cheapest.weights;
  return (mayColour ? colouringPlan(problem, cheapest) : undefined) ?? coverPlan(problem, cheapest, settings);
}

/** A plain formula takes one call to CaDiCaL. */
async function decide(findings: Findings, settings: SolveSettings, context: AutoContext): Promise<void> {
  const start = performance.now();
  const session = await openSession(findings.problem, settings, context);
  context.note('a formula, so one call to CaDiCaL');
  descend(session, findings);
  session.close();
  const [solutions, bounds] = [Number(findings.upper < Infinity), Number(findings.lower === Infinity)];
  const only = { name: 'cdcl', ms: performance.now() - start, solutions, bounds };
  const credit = solutions > 0 ? { foundBy: only.name } : bounds > 0 && { provedBy: only.name };
  context.report({ type: 'stats', stats: { methods: [only], ...credit } });
}

export async function solveAuto(findings: Findings, settings: SolveSettings, context: AutoContext): Promise<void> {
  const { problem } = findings;
  const { seed, report, note } = context;
  if (isCnf(problem)) return decide(findings, settings, context);
  const start = performance.now();
  const presolved = presolve(problem);
  const goal = goalOf(presolved.problem);

  report({ type: 'phase', phase: 'encoding' });
  const { encoding, sum, impliedSum, maxClauses } = settings;
  const plan = planFor(goal, { encoding, sum, impliedSum, maxClauses });
  const { parts, board } = plan;
  [...presolved.notes, ...plan.notes].forEach(note);
  report({ type: 'stats', stats: { ...plan.size, encodeMs: performance.now() - start } });
  report({ type: 'phase', phase: 'solving' });

  board.spend('presolve', performance.now() - start);
  const reporter = new Reporter(plan, goal, presolved.restore, findings);
  const over = (): boolean => reporter.poll() || context.stopped();
  const portfolio = new Portfolio(board, parts, { seed, maxClauses, over });
  try {
    const { plainThreads, weightedThreads, generalThreads } = parameters.delay;
    const patience =
      parts.at(-1)?.kind === 'general' ? generalThreads : goal.cheapest?.weights ? weightedThreads : plainThreads;
    portfolio.enrol(methodsOf(0, parts));
    while (portfolio.busy && portfolio.work < patience && !over()) await portfolio.round();
    const threads = Math.min(context.threads, MOST_THREADS);
    if (!over()) {
      const others = range(1, threads - 1).filter((index) => index === 1 || methodsOf(index, parts).length > 0);
      const place = ['this thread', 'a second thread'][others.length] ?? `${others.length} more threads`;
      note(`not settled at once, so more methods start on ${place}`);
      for (const index of others) context.askForHelp({ parts, board: board.data, index, seed, maxClauses });
      if (threads === 1) portfolio.enrol(methodsWhere(parts, ({ thread }) => thread === 'second'));
    }
    while (!over()) {
      if (portfolio.busy) await portfolio.round();
      else if (threads > 1) board.waitForChange();
      else throw new NValueError('internal', 'every method ended without an answer');
    }
    reporter.sync();
  } finally {
    board.close();
  }
  portfolio.dismiss();
  reporter.account();
  const counts = portfolio.tally().map((count, i) => [TALLIED[i], count + board.tally[i]]);
  report({ type: 'stats', stats: { ...Object.fromEntries(counts), ...plan.size } });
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
