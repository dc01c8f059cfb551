#!/usr/bin/env node
import { setEnvironmentData } from 'node:worker_threads';
import { installedWorker } from '../hosts/node/assets.js';
import '../hosts/node/install.js';
import { processes } from '../hosts/node/process.js';
import { threadOf } from '../hosts/node/thread.js';
import { releaseThread } from '../hosts/pool.js';

setEnvironmentData('nvalue-command', true);
const args = process.argv.slice(2);

// A worker takes as long to start as the argument parser does to load, so the two go side by side.
const asksForText = args.some((word) => ['help', '--help', '-h', '--get-yargs-completions'].includes(word));
if (args.length > 1 && !asksForText && !processes()?.always)
  releaseThread(threadOf(installedWorker()!, { job: args[0] }));

void import('./program.js').then(({ runProgram }) => runProgram(args));
