/** A worker's whole life: it runs one job at a time. */
import { classified } from '../base/errors.js';
import { useParameters } from '../base/parameters.js';
import { Outgrown } from '../base/room.js';
import { hostOf, type Port } from './host.js';
import type { Order, WorkerMessage } from './protocol.js';
import { type JobName, JOBS } from './table.js';

/** A WebAssembly heap never shrinks, so a worker that has grown past this is not used again. */
const REUSABLE_BYTES = 128 * 2 ** 20;

/** Gives the function to call with each order from the main thread. */
export function server(port: Port): (order: Order) => Promise<void> {
  // MiniSat reports to the console before it aborts, and the console belongs to the caller.
  globalThis.console.log = (): void => {};
  return async (order) => port.post(await run(order, port));
}

async function run(order: Order, port: Port): Promise<WorkerMessage> {
  try {
    useParameters(order.parameters);
    const job = await JOBS[order.job as JobName]();
    port.post({ type: 'ready' });
    const value: unknown = await job(order.request as never, hostOf(port, order));
    return { type: 'done', value, reusable: port.bytesInUse() < REUSABLE_BYTES };
  } catch (error) {
    if (error instanceof Outgrown) return { type: 'outgrown' };
    const { code, message } = classified(error);
    return { type: 'failed', code, message };
  }
}
