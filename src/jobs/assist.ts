import type { Assistance } from '../auto/assistance.js';
import { assist } from '../auto/team.js';
import type { Host } from './host.js';

export function assistJob(assistance: Assistance, host: Host): Promise<void> {
  return assist(assistance, host.stopped);
}
