/** The main thread of a child process: it carries one job between `process.ts` and a worker, and holds their shared memory. */
import type { NValueError } from '../../base/errors.js';
import { draftOf, newControl, type Order, wake, type WorkerMessage } from '../../jobs/protocol.js';
import type { Thread } from '../platform.js';
import { CHILD_FILE, type Wake } from './process.js';
import { newWorker, threadOf } from './thread.js';

export function relay(script: string): void {
  // The parent decides what a signal means. Without it there is nothing to wait for, a busy thread included.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));

  const control = newControl();
  const send = (message: WorkerMessage): void => void process.send!(message, () => {});
  const start = (onMessage: (message: WorkerMessage) => void): Thread => {
    const thread = threadOf(newWorker(script, {}));
    thread.listen({ onMessage, onError: ({ code, message }: NValueError) => send({ type: 'failed', code, message }) });
    return thread;
  };
  const worker = start((message) => {
    if (message.type !== 'help') return send(message);
    // The board cannot leave this process, so further threads start here.
    const assistant = start((reply) => reply.type === 'failed' && send(reply));
    assistant.post({ job: 'assist', request: message.assistance, control });
  });
  process.on('message', (message: Order | Wake) => {
    if ('wake' in message) return wake(control, ...message.wake);
    const draft = draftOf(message.request);
    if (draft) draft.file = CHILD_FILE;
    worker.post({ ...message, control });
  });
}
