// Runs one solver as a whole command, and reads its answer. Every benchmark against peers measures through here.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { NVALUE, peakMegabytes } from './measure.js';

export const OURS = 'nvalue-sat';
/** Seconds past its limit after which a solver is stopped: enough to start up and to load the largest model. */
const GRACE = 8;

const mergedLines = (stdout) =>
  Object.assign(
    {},
    ...stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  );

export const ours = (args, limit, command = NVALUE) => ({
  command: [...command, 'solve', ...args, '--json', '--timeout', `${limit}`],
  read(stdout) {
    const { status, objective, bound } = mergedLines(stdout);
    // Every benchmark instance has a solution.
    if (status === 'UNSATISFIABLE') throw new Error(`${OURS} finds no solution to ${args.join(' ')}`);
    return { objective, bound };
  },
});

export const peer =
  (script) =>
  (program, limit, ...flags) => ({
    command: [process.execPath, join(import.meta.dirname, 'peers', script), program, `${limit}`, ...flags],
    read: mergedLines,
    extraSeconds: flags.includes('--relaxation') ? limit : 0,
  });
export const highs = peer('highs.js');
export const cpSat = peer('cp-sat.js');

/** The same solver, but where it refuses or fails, that is a result and does not end the benchmark. */
export const fallible = (solver) => ({ ...solver, mayFail: true });

/** The same solver under GNU time, so that its result has its peak memory. */
export const weighed = (solver) => ({ ...solver, command: ['time', '-f', '%M', ...solver.command], isWeighed: true });

/**
 * `seconds` is the whole command's time and `solving` a peer's own, without start-up. With no proof, both are the limit.
 * Every objective is minimised, and that of a problem with no solution is Infinity.
 */
export function run({ command, read, extraSeconds = 0, mayFail, isWeighed }, limit) {
  const start = performance.now();
  const { stdout, stderr, status, signal, error } = spawnSync(command[0], command.slice(1), {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: Math.ceil(1000 * (limit + extraSeconds + GRACE)),
  });
  const elapsed = (performance.now() - start) / 1000;
  // A peer kills itself once it has answered.
  if (!(status === 0 || (signal === 'SIGKILL' && stdout !== '') || error?.code === 'ETIMEDOUT')) {
    const message = `${command.join(' ')} failed: ${error?.message ?? stderr.slice(-500)}`;
    if (!mayFail || error) throw new Error(message);
    console.error(message.trim());
    return { failure: status === 2 ? 'refused' : 'failed', proved: false, elapsed, seconds: limit };
  }
  const { objective, bound, solving, firstSolution, relaxation, relaxationSeconds = 0 } = read(stdout);
  const seconds = elapsed - relaxationSeconds;
  const proved = typeof objective === 'number' && objective === bound && seconds <= limit;
  return {
    objective,
    bound,
    relaxation,
    firstSolution,
    proved,
    elapsed,
    seconds: proved ? seconds : limit,
    solving: proved ? solving : limit,
    megabytes: isWeighed ? peakMegabytes(stderr) : undefined,
  };
}

/** Throws if a bound is above a solution, a published optimum being both. */
export function requireAgreement(name, runs, optimum) {
  const all = [...runs, { objective: optimum, bound: optimum }];
  const highestBound = Math.max(...all.map(({ bound }) => bound ?? -Infinity));
  if (highestBound > Math.min(...all.map(({ objective }) => objective ?? Infinity)))
    throw new Error(`the answers disagree on ${name}: ${JSON.stringify({ optimum, runs })}`);
}

export function cell({ proved, seconds, solving, objective, bound, failure }) {
  if (failure) return failure;
  if (!proved) return `[${bound ?? '?'}, ${objective ?? '?'}]`;
  return solving === undefined ? seconds.toFixed(2) : `${seconds.toFixed(2)} (${solving.toFixed(2)})`;
}

export const legend = (limit) =>
  `Seconds to a proof (in parentheses, a peer's solving alone, without start-up), or [bound, best] after ${limit} s.`;

export const geometricMean = (values) =>
  Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);

/** The geometric mean as a cell, which is empty where there is nothing to average. */
export const meanCell = (ratios) => (ratios.length > 0 ? geometricMean(ratios).toFixed(2) : '');
