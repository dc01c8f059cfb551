import { fitCount } from '../model/cover.js';
import { atOrAbove } from '../model/domain.js';
import { type Account, type Findings, summed } from '../search/findings.js';
import type { Goal } from './detect/goal.js';
import type { Plan } from './detect/plan.js';
import type { Board } from './schedule/board.js';

/** A thread that is stopped in a long step may never hand in its account, so it is sent this often. */
const ACCOUNT_EVERY_MS = 200;

/** Carries the board's state over to the findings, in the problem's own terms. */
export class Reporter {
  #version: number = -1;
  #reported: number = Infinity;
  #totals: { lower: number; upper: number } = { lower: -Infinity, upper: Infinity };
  #nextSolutionAt: number = 0;
  #nextAccountAt: number = 0;

  constructor(
    private readonly plan: Pick<Plan, 'board' | 'settledCost' | 'assemble' | 'most'>,
    private readonly goal: Goal,
    private readonly restore: (values: Float64Array) => Float64Array,
    private readonly findings: Findings,
    /** All those that methods have worked on. */
    private readonly boards: readonly Board[],
  ) {}

  /** Whether the problem is settled. That never depends on the clock, though when a solution is passed on does. */
  poll(): boolean {
    const { board, settledCost } = this.plan;
    if (board.version !== this.#version) {
      this.#version = board.version;
      const { lower, upper } = board.totals();
      this.#totals = { lower: lower + settledCost, upper: upper + settledCost };
      const before = this.findings.lower;
      if (this.findings.problem.objective || this.#cost(this.#totals.lower) === Infinity)
        this.findings.bound(this.#cost(this.#totals.lower));
      if (this.findings.lower > before)
        this.findings.report({ type: 'stats', stats: { provedBy: board.account().provedBy } });
    }
    const now = performance.now();
    if (this.#hasNews && now >= this.#nextSolutionAt) this.sync();
    if (now >= this.#nextAccountAt) this.account();
    return (
      this.#cost(this.#totals.lower) >= this.#cost(this.#totals.upper) &&
      (this.#totals.upper <= this.plan.most || this.#totals.lower > this.plan.most)
    );
  }

  sync(): void {
    if (!this.#hasNews) return;
    const start = performance.now();
    this.#reported = this.#totals.upper;
    const { foundBy } = this.plan.board.account();
    const values = this.plan.assemble(this.plan.board.solutions());
    if (this.goal.cheapest) fitCount(this.goal.cheapest, values);
    const { best } = this.findings;
    this.findings.solution(this.restore(values));
    if (this.findings.best !== best) this.findings.report({ type: 'stats', stats: { foundBy } });
    // Checking and sending a large solution takes a while, and may have a tenth of the time.
    this.#nextSolutionAt = performance.now() + 10 * (performance.now() - start);
  }

  account(): void {
    const methods = this.boards.reduce<Account['methods']>((sum, board) => summed(sum, board.account().methods), []);
    this.findings.report({ type: 'stats', stats: { methods } });
    this.#nextAccountAt = performance.now() + ACCOUNT_EVERY_MS;
  }

  get #hasNews(): boolean {
    return this.#totals.upper < this.#reported && this.#totals.upper <= this.plan.most;
  }

  /** From the plan's total to the objective, whose domain may have gaps. With no objective, any count that fits will do. */
  #cost(total: number): number {
    const { cheapest, offset, unit } = this.goal;
    const counts = cheapest?.counts;
    if (total > this.plan.most || total === Infinity) return Infinity;
    return !this.findings.problem.objective ? 0 : counts ? atOrAbove(counts, total) : offset + unit * total;
  }
}
