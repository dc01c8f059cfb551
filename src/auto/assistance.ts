import type { Plan } from './detect/plan.js';
import type { BoardData } from './schedule/board.js';

/** All that another thread is told. The public types reach this file, so it must not lead to a solver's. */
export interface Assistance extends Pick<Plan, 'parts'> {
  board: BoardData;
  index: number;
  seed: number;
  maxClauses: number;
}
