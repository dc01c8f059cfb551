/** Long work is a generator that yields what it has done, in units near a microsecond, so that searches can take turns. */
export type Task<Result = void> = Generator<number, Result>;

/** What a task yields while it waits for another. */
export const IDLE = -1;
