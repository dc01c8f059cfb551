#!/usr/bin/env node
/** A worker takes longer to start than all else, so this small bundle starts one before it loads the program. */
import { join } from 'node:path';
import { setEnvironmentData } from 'node:worker_threads';
import { loadBundle } from '../hosts/node/code-cache.js';
import { alwaysApart } from '../hosts/node/process.js';
import { newWorker } from '../hosts/node/thread.js';

setEnvironmentData('nvalue-command', true);
const args = process.argv.slice(2);

const asksForText = args.some((word) => ['help', '--help', '-h', '--get-yargs-completions'].includes(word));
const needsWorker = args.length > 1 && !asksForText && !alwaysApart();
const worker = needsWorker ? newWorker(join(import.meta.dirname, 'launch.cjs'), { job: args[0] }) : undefined;

void loadBundle<typeof import('./program.js')>(join(import.meta.dirname, 'program.cjs')).runProgram(args, worker);
