/**
 * Branch and bound whose bounds are the optima of relaxations, which the fast methods for plain problems find. Each
 * solution of a relaxation is tried on the real problem. Only where an optimal one fails, or costs more there, is the
 * branch split. The branch with the least bound goes first.
 */
import { parameters } from '../../base/parameters.js';
import type { Plan } from '../detect/plan.js';
import { type Board, capped, type Part } from '../schedule/board.js';
import type { Branch, Lifted } from './relaxation.js';

const P = parameters.relaxation;

interface Running {
  /** Gives each method a turn, and returns their work. */
  round(): Promise<number>;
  end(): void;
}

export interface Whole {
  /** Of one part, whose solutions are the problem's values. */
  board: Board;
  most: number;
  costOf(values: Float64Array): number;
  /** Sets the methods to work on a plan, until it is `over`. */
  start(plan: Plan, over: () => boolean): Running;
}

/** Yields its work, or a part of it while the relaxation's solutions fit the real problem. It ends with the board settled, or else with a valid bound there. */
export async function* branchAndRelax(root: Branch, whole: Whole): AsyncGenerator<number, void> {
  const real: Part = capped(whole.board.part(0), whole.most);
  const spacing = P.workPerVariable * real.incumbent().length;
  const open = [root];
  for (let nodes = 0; nodes < P.mostNodes && !real.settled(); nodes++) {
    const branch = open.sort((a, b) => b.bound - a.bound).pop()!;
    const elsewhere = open.at(-1)?.bound ?? Infinity;
    const relaxation = branch.relax();
    if (!relaxation) {
      real.raise(elsewhere);
      continue;
    }
    const { board, settledCost, assemble } = relaxation.plan;
    const bound = (): number => Math.max(relaxation.boundFrom(board.totals().lower + settledCost), branch.bound);
    const isOver = (): boolean => bound() >= real.upper() || board.totals().lower >= board.totals().upper;
    const search = whole.start(relaxation.plan, isOver);
    let lifted: Lifted = {};
    try {
      for (let tried = Infinity, triedAt = -Infinity, work = 0; ;) {
        board.raiseTotal(relaxation.least - settledCost);
        // Read first: once the plan is over, no better solution comes that this pass would miss.
        const over = isOver();
        const { foundBy, provedBy } = board.account();
        if (board.totals().upper < tried && (over || work >= triedAt + spacing)) {
          tried = board.totals().upper;
          lifted = await relaxation.lift(assemble(board.solutions()));
          if (lifted.solution) whole.board.part(0, foundBy).offer(whole.costOf(lifted.solution), lifted.solution);
          triedAt = work;
        }
        whole.board.part(0, provedBy).raise(Math.min(bound(), elsewhere, real.upper()));
        // An incumbent that lasts is likely to be optimal, and a proof of one that fails would be wasted.
        const lasts = tried === board.totals().upper && work > 2 * triedAt + P.settling;
        if (over || (lasts && work < P.early && lifted.split?.(0).length === 1)) break;
        yield 0;
        const done = isOver() ? 0 : await search.round();
        work += done;
        const fits = real.upper() <= relaxation.boundFrom(tried + settledCost);
        yield fits ? done / P.trust : done;
      }
    } finally {
      search.end();
    }
    if (bound() >= real.upper()) continue;
    if (!lifted.split) return;
    open.push(...lifted.split(bound()));
  }
}
