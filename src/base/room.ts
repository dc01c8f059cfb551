/**
 * Lets a worker give a job back before the job could exhaust its heap, which may abort the whole process. The job then
 * starts afresh in a process of its own. Nothing is refused on these estimates, so they are generous.
 */

/** Any heap has room for this much, so a small job never asks for its size. */
export const SMALL_BYTES = 8 * 2 ** 20;
/** Past this, a thread is also slow to stop. */
const LARGE_BYTES = 2 * 2 ** 30;

/** The most heap that is taken, from reading to solving, for each of these. */
export const HEAP_BYTES = { character: 200, value: 200, item: 1000 } as const;

export class Outgrown extends Error {}

let heapBytes: (() => number) | undefined;
let room: number | undefined;

/** `given` tells the size of this thread's heap. With none, the job stays whatever it needs. */
export function watchRoom(given: (() => number) | undefined): void {
  heapBytes = given;
}

/** Throws `Outgrown` if the job should move. */
export function needRoom(bytes: number): void {
  if (!heapBytes || bytes < SMALL_BYTES) return;
  if (bytes > (room ??= Math.min(heapBytes() / 2, LARGE_BYTES))) throw new Outgrown();
}
