import type { Explained, JobEvent, Outline } from '../jobs/protocol.js';
import { valueOf, valuesOf } from '../model/labels.js';
import type { Assignment, Value } from '../model/model.js';
import { isBetter, type Solution, type Stats } from '../search/findings.js';

export type Status = 'SATISFIABLE' | 'UNSATISFIABLE' | 'OPTIMUM' | 'UNKNOWN';

export interface Listed<A = Assignment> {
  assignment: A;
  used?: Value[];
}

export interface Result<A = Assignment> extends Explained {
  /** Stopped with a solution in hand is `SATISFIABLE`. */
  status: Status;
  assignment?: A;
  /** The best value found; with a list of objectives, the first one's. */
  objective?: number;
  /** With a list of two or more objectives, the value of each. */
  objectives?: number[];
  /** The best bound proved. */
  bound?: number;
  /** The sorted distinct values of the NValue constraint, where there is exactly one. */
  used?: Value[];
  /** With `all`: how many solutions were listed, whether that is all of them, and without `onSolution` the list. */
  count?: number;
  complete?: boolean;
  solutions?: Listed<A>[];
  stats: Stats;
}

/** A result without `all`, whose `status` tells what else it has. */
export type Answer<A = Assignment> = Result<A> &
  (
    | { status: 'OPTIMUM'; assignment: A; objective: number; bound: number }
    | { status: 'SATISFIABLE'; assignment: A }
    | { status: 'UNSATISFIABLE' }
    | { status: 'UNKNOWN' }
  );

/** Keeps what a search reports, so that a result can be given however the search ends. */
export class ResultBuilder {
  #outline?: Outline;
  #best?: Solution;
  #bound?: number;
  #unsatisfiable: boolean = false;
  #tiesBroken: boolean = false;
  #solvingSince?: number;
  readonly #stats: Stats;

  constructor(encoding: string) {
    this.#stats = { encoding };
  }

  get standing(): { objective?: number; bound?: number } {
    const objective = this.#best?.objective;
    const bound = this.#unsatisfiable ? undefined : this.#bound;
    return { ...(objective !== undefined && { objective }), ...(bound !== undefined && { bound }) };
  }

  get status(): Status {
    if (!this.#best) return this.#unsatisfiable ? 'UNSATISFIABLE' : 'UNKNOWN';
    if (this.#best.objectives && !this.#tiesBroken) return 'SATISFIABLE';
    return this.#bound !== undefined && this.#bound === this.#best.objective ? 'OPTIMUM' : 'SATISFIABLE';
  }

  take(event: JobEvent): void {
    if (event.type === 'outline') this.#outline = event.outline;
    else if (event.type === 'solution') {
      if (!this.#best || !isBetter(this.#best, event)) this.#best = event;
    } else if (event.type === 'bound') {
      if (!this.#isBetter(event.bound, this.#bound)) this.#bound = event.bound;
    } else if (event.type === 'unsatisfiable') this.#unsatisfiable = true;
    else if (event.type === 'tiesBroken') this.#tiesBroken = true;
    else if (event.type === 'stats') Object.assign(this.#stats, event.stats);
    else if (event.type === 'phase' && event.phase === 'solving') this.#solvingSince ??= performance.now();
  }

  /** A search that the queue starts afresh reports again what it has already improved on. */
  #isBetter(value?: number, other?: number): boolean {
    const sense = this.#outline?.sense;
    if (!sense || value === undefined || other === undefined) return false;
    return sense === 'minimize' ? value < other : value > other;
  }

  named({ values, used }: Solution): Listed {
    const { names, labels } = this.#outline!;
    const assignment: Assignment = Object.fromEntries(names.map((name, i) => [name, valueOf(labels, values[i])]));
    return { assignment, ...(used && { used: valuesOf(labels, used) }) };
  }

  result(): Result {
    const stats: Stats = { ...this.#stats };
    if (this.#solvingSince !== undefined) stats.solveMs ??= performance.now() - this.#solvingSince;
    const rounded = (ms: number): number => Math.round(10 * ms) / 10;
    for (const key of ['encodeMs', 'solveMs'] as const) if (stats[key]) stats[key] = rounded(stats[key]);
    if (stats.methods) stats.methods = stats.methods.map((row) => ({ ...row, ms: rounded(row.ms) }));
    if (this.status !== 'OPTIMUM' && this.status !== 'UNSATISFIABLE') delete stats.provedBy;
    const objectives = this.#best?.objectives;
    return {
      status: this.status,
      ...this.standing,
      ...(objectives && { objectives }),
      ...(this.#best && this.named(this.#best)),
      stats,
    };
  }
}
