import type { Board } from '../schedule/board.js';
import type { Colouring } from '../colouring/graph.js';
import type { Hypergraph } from '../hitting-set/hypergraph.js';
import type { General } from '../general/general.js';

export type PartData = Hypergraph | Colouring | General;

/** How `auto` goes about one problem. `parts` and the board are all that the second thread needs. */
export interface Plan<Data = PartData> {
  parts: readonly Data[];
  board: Board;
  /** What presolve has settled, to be added to the parts' costs. */
  settledCost: number;
  /** The problem's values, from the parts' solutions end to end. A count that `Fewest` names is filled in afterwards. */
  assemble(solutions: Float64Array): Float64Array;
  /** The most that a solution may cost, with `settledCost`. */
  most: number;
  notes: string[];
  /** The size of a formula that is solved without CaDiCaL. */
  size?: { variables: number; clauses: number };
}
