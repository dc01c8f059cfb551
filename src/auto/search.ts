/** The search for one goal: over its relaxations where it has some, and over the plan for the whole model. */
import { parameters } from '../base/parameters.js';
import type { CompileSettings } from '../compile/settings.js';
import type { Findings } from '../search/findings.js';
import type { SearchContext } from '../search/session.js';
import type { Goal } from './detect/goal.js';
import type { Plan } from './detect/plan.js';
import { costOfSolution } from './general/general.js';
import { relaxedColouring } from './relax/colouring.js';
import { relaxedCover } from './relax/cover.js';
import { branchAndRelax, type Whole } from './relax/search.js';
import { Reporter } from './reporter.js';
import { Board, TALLIED } from './schedule/board.js';
import { Team, type Threads } from './team.js';

export class Search {
  readonly #boards: Board[] = [];
  readonly #teams: Set<Team> = new Set();
  readonly #reporters: Reporter[] = [];
  #counts: number[] = TALLIED.map(() => 0);
  #whole?: Team;

  constructor(
    private readonly goal: Goal,
    private readonly restore: (values: Float64Array) => Float64Array,
    private readonly findings: Findings,
    private readonly settings: CompileSettings,
    private readonly context: SearchContext & Threads,
    private readonly start: number,
    private readonly planWhole: () => Plan,
  ) {}

  async run(): Promise<void> {
    try {
      const bound = await this.#relax();
      const team = bound > -Infinity && this.#isOver() ? undefined : this.#wholeTeam(bound);
      while (team && !this.#isOver()) await team.round();
      for (const reporter of this.#reporters) reporter.sync();
    } finally {
      for (const team of this.#teams) this.#end(team);
    }
    this.#reporters[0]?.account();
    const counts = Object.fromEntries(TALLIED.map((key, i) => [key, this.#counts[i]]));
    this.context.report({ type: 'stats', stats: { ...counts, ...this.#whole?.plan.size } });
  }

  /** Gives a lower bound. The methods for the whole model join late and with few turns, in case the relaxations mislead. */
  async #relax(): Promise<number> {
    const { problem, cheapest, most } = this.goal;
    const { mostNodes, headStart, headStartPerVariable, turns } = parameters.relaxation;
    if (!cheapest || mostNodes === 0) return -Infinity;
    const root = relaxedCover(problem, cheapest, this.settings) ?? relaxedColouring(problem, cheapest, this.settings);
    if (!root) return -Infinity;
    const size = problem.domains.length;
    const board = Board.create([{ size, lower: 0 }]);
    const reporter = this.#report({ board, settledCost: 0, assemble: (values) => values, most });
    const start: Whole['start'] = (plan, over) => {
      const team = this.#enlist(plan, over);
      const round = async (): Promise<number> => {
        const before = team.portfolio.work;
        await team.round();
        return team.portfolio.work - before;
      };
      return { round, end: () => this.#end(team) };
    };
    const costOf = (values: Float64Array): number => costOfSolution({ problem, counted: cheapest }, values);
    let lead = -headStart - headStartPerVariable * size;
    for await (const work of branchAndRelax(root, { board, most, costOf, start })) {
      if (this.#isOver()) break;
      reporter.sync();
      lead += board.totals().upper < Infinity ? work : turns * work;
      if (lead <= turns * (this.#whole?.portfolio.work ?? 0)) continue;
      const { portfolio } = this.#wholeTeam(board.totals().lower);
      if (portfolio.busy) await portfolio.round();
    }
    return board.totals().lower;
  }

  #wholeTeam(bound: number): Team {
    if (!this.#whole) {
      const plan = this.planWhole();
      this.#whole = this.#enlist(plan, () => false, true);
      this.#report(plan);
    }
    this.#whole.plan.board.raiseTotal(bound - this.#whole.plan.settledCost);
    return this.#whole;
  }

  #report(plan: ConstructorParameters<typeof Reporter>[0]): Reporter {
    this.#reporters.push(new Reporter(plan, this.goal, this.restore, this.findings, this.#boards));
    return this.#reporters.at(-1)!;
  }

  /** Of the relaxations, only the first is told of. */
  #enlist(plan: Plan, over: () => boolean, isWhole: boolean = false): Team {
    const { context, settings } = this;
    const isFirst = this.#boards.push(plan.board) === 1;
    const note = isFirst || isWhole ? context.note : (): void => {};
    plan.notes.forEach(note);
    if (isFirst) {
      const encodeMs = performance.now() - this.start;
      plan.board.spend('presolve', encodeMs);
      context.report({ type: 'stats', stats: { ...plan.size, encodeMs } });
      context.report({ type: 'phase', phase: 'solving' });
    }
    const team = new Team(plan, {
      ...context,
      note,
      maxClauses: settings.maxClauses,
      over: () => this.#isOver() || over(),
    });
    this.#teams.add(team);
    return team;
  }

  #end(team: Team): void {
    this.#teams.delete(team);
    this.#counts = team.end().map((count, i) => count + this.#counts[i]);
  }

  #isOver(): boolean {
    return this.#reporters.some((reporter) => reporter.poll()) || this.findings.settled || this.context.stopped();
  }
}
