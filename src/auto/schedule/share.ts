/**
 * The whole policy on who gets the time. A method reports its true work, and is charged for it here: less by its weight,
 * and more while it finds nothing, wastes attempts, or works on a part that another method leads.
 */
import { parameters } from '../../base/parameters.js';
import type { Task } from '../../optimise/task.js';
import type { Part } from './board.js';

const P = parameters.schedule;

/** Work without success is charged double after `grace`, plus `memory` times the work up to the last success. */
export interface Fading {
  grace: number;
  memory: number;
  /** The most that the charge is multiplied by. */
  most: number;
}

export class Share {
  setbacks: number = 0;
  #done: number = 0;
  #succeededAt: number = 0;
  #defers?: boolean;

  constructor(
    private readonly weight: number,
    private readonly fading?: Fading,
    private readonly isLed: () => boolean = () => false,
  ) {}

  succeed(): void {
    this.#succeededAt = this.#done;
  }

  charge(work: number): number {
    this.#done += work;
    if (this.#done > P.deferenceGrace) this.#defers ??= this.isLed();
    const { grace = Infinity, memory = 0, most = 1 } = this.fading ?? {};
    const faded = Math.min(1 + (this.#done - this.#succeededAt) / (1 + grace + memory * this.#succeededAt), most);
    const setBack = Math.min(1 + this.setbacks / P.setbacks, P.mostForSetbacks);
    return (work * faded * setBack * (this.#defers ? P.deference : 1)) / this.weight;
  }
}

/** Runs the tasks as one until all have ended, always the one that has been charged least. A better solution is a success. */
export function* together(part: Part, ...tasks: [Task, Fading?][]): Task {
  const running = tasks.map(([task, fading]) => ({ task, share: new Share(1, fading), charged: 0 }));
  while (running.length > 0 && !part.settled()) {
    const next = running.reduce((a, b) => (b.charged < a.charged ? b : a));
    const upper = part.upper();
    const step = next.task.next();
    if (part.upper() < upper) next.share.succeed();
    if (step.done) running.splice(running.indexOf(next), 1);
    else {
      next.charged += next.share.charge(step.value);
      yield step.value;
    }
  }
}
