/** Idle threads are kept for the next call, and never keep a program from ending. One in another process serves one job. */
import { platform, type Thread } from './platform.js';

const MOST_IDLE = 2;
const idle = new Set<Thread>();

export function takeThread(): Thread | Promise<Thread> {
  const [thread] = idle;
  if (!thread) return platform().startThread();
  idle.delete(thread);
  thread.keepAlive?.(true);
  return thread;
}

export function releaseThread(thread: Thread): void {
  if (idle.size >= MOST_IDLE || thread.wake) return discardThread(thread);
  thread.listen({ onMessage: () => {}, onError: () => idle.delete(thread) });
  thread.keepAlive?.(false);
  idle.add(thread);
}

export function discardThread(thread: Thread): void {
  thread.listen(undefined);
  thread.keepAlive?.(false);
  thread.terminate();
}
