/** Long work is a generator that yields what it has done, in units near a microsecond, so that searches can take turns. */
export type Task<Result = void> = Generator<number, Result>;

/** What a task yields while it waits for another. */
export const IDLE = -1;

/** For a task that nothing else takes turns with. */
export function finished<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}
