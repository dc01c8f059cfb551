/** Shifts effort to the methods that are getting somewhere, by charging the others more for their work. */
import type { Part } from './board.js';
import { IDLE, type Start, type Tools } from './portfolio.js';

/** In work: how long a method may find nothing before it is charged double. Each success adds to that. */
const GRACE = 100_000;
/** No method is charged more than this many times its work, since a proof shows nothing until it ends. */
const MOST_SURCHARGE = 6;

/** A method with more `shares` of a part is charged that many times less. */
export function rationed<Data>(start: Start<Data>, shares?: (data: Data) => number): Start<Data> {
  return function* (data, part, tools) {
    const rate = 1 / (shares?.(data) ?? 1);
    let done = 0;
    let succeededAt = 0;
    const charge = (work: number): number => {
      done += work;
      return rate * work * Math.min(1 + (done - succeededAt) / (GRACE + 4 * succeededAt), MOST_SURCHARGE);
    };
    const watched: Part = {
      ...part,
      raise(bound: number): void {
        if (bound > part.lower()) succeededAt = done;
        part.raise(bound);
      },
      offer(cost: number, values: ArrayLike<number>): void {
        if (cost < part.upper()) succeededAt = done;
        part.offer(cost, values);
      },
    };
    const charging: Tools = { ...tools, pause: (work) => tools.pause(charge(work)) };
    for (const work of start(data, watched, charging)) yield work === IDLE ? work : charge(work);
  };
}

/** Where another method is all but sure to end first, this one has so much work at the usual rate, and then pays this many times more. */
const DEFERRING = { grace: 5000, surcharge: 20 } as const;

export function deferring<Data>(start: Start<Data>, isOutdone: (data: Data) => boolean): Start<Data> {
  return function* (data, part, tools) {
    let done = 0;
    let outdone: boolean | undefined;
    for (const work of start(data, part, tools)) {
      if (work !== IDLE) done += work;
      if (done > DEFERRING.grace) outdone ??= isOutdone(data);
      yield outdone && work !== IDLE ? work * DEFERRING.surcharge : work;
    }
  };
}
