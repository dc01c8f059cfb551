/** Runs one command line, and is the only place that exits. */
import type { Worker } from 'node:worker_threads';
import type { Progress, RunOptions } from '../api/options.js';
import { classified, type ErrorCode } from '../base/errors.js';
import '../hosts/node/install.js';
import { threadOf } from '../hosts/node/thread.js';
import { releaseThread } from '../hosts/pool.js';
import { parseArguments } from './arguments.js';
import type { Command } from './command.js';
import { checkCommand } from './commands/check.js';
import { countCommand } from './commands/count.js';
import { decodeCommand } from './commands/decode.js';
import { encodeCommand } from './commands/encode.js';
import { experimentCommand } from './commands/experiment.js';
import { flatzincCommand } from './commands/flatzinc.js';
import { nogoodsCommand } from './commands/nogoods.js';
import { propagateCommand } from './commands/propagate.js';
import { registerMinizincCommand } from './commands/register-minizinc.js';
import { reportCommand } from './commands/report.js';
import { solveCommand } from './commands/solve.js';
import { failureLine } from './competition-text.js';
import { Terminal } from './terminal.js';

const COMMANDS: readonly Command[] = [
  solveCommand,
  encodeCommand,
  decodeCommand,
  checkCommand,
  countCommand,
  propagateCommand,
  nogoodsCommand,
  experimentCommand,
  reportCommand,
  flatzincCommand,
  registerMinizincCommand,
];

const EXIT: Record<ErrorCode, number> = { input: 2, usage: 2, limit: 2, unsupported: 2, solver: 1, internal: 1 };
const SIGNAL_EXIT = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;

/** `started` is a worker for the first job. */
export async function runProgram(args: string[], started?: Worker): Promise<void> {
  if (started) releaseThread(threadOf(started));
  const terminal = new Terminal();
  const interruption = new AbortController();
  for (const [signal, status] of Object.entries(SIGNAL_EXIT)) process.on(signal, () => interruption.abort(status));
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader that has seen enough, as `head` has, is no fault.
    if (error.code !== 'EPIPE') terminal.note(`nvalue: cannot write to standard output: ${error.message}`);
    process.exit(error.code === 'EPIPE' ? 0 : 2);
  });

  let status = 0;
  try {
    const parsed = await parseArguments(args, COMMANDS);
    const hooks: RunOptions = {
      signal: interruption.signal,
      onProgress: (progress: Progress): void => terminal.progress(progress),
      onWarning: (message: string): void => terminal.note(`nvalue: warning: ${message}`),
    };
    if (typeof parsed !== 'string')
      status = await parsed.command.run({ ...parsed, flags: { ...parsed.flags, ...hooks } as never, terminal });
    else if (parsed !== '') await terminal.print(parsed);
  } catch (error) {
    const { code, message } = classified(error);
    terminal.note(`nvalue: ${code === 'internal' ? 'internal error: ' : ''}${message}`);
    const line = failureLine(args, COMMANDS, code);
    if (line) await terminal.print(line);
    status = EXIT[code];
  }
  terminal.clearProgress();
  await terminal.flushed();
  // A stopped worker may still be winding down, and need not be waited for.
  process.exit(interruption.signal.aborted ? interruption.signal.reason : status);
}
