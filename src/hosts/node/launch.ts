/** The script of an installed package's threads and child processes: `worker.ts`, from its cached bytecode. */
import { join } from 'node:path';
import { loadBundle } from './code-cache.js';

loadBundle(join(import.meta.dirname, 'worker.cjs'));
