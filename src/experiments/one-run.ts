import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { checkOptions, SOLVER_OPTIONS, type SolverOptions } from '../api/options.js';
import { solveRequest } from '../api/requests.js';
import { Run } from '../api/run.js';
import { search } from '../api/search.js';
import { packageVersion } from '../hosts/node/version.js';
import type { Outline } from '../jobs/protocol.js';
import { NValueError } from '../base/errors.js';
import { isGenerated } from '../problems/index.js';
import { can, type SolverName, SOLVERS } from '../solvers/table.js';
import type { PlannedRun } from './grid.js';
import { FORMAT, type Row } from './row.js';

export type Identity = Pick<Row, 'format' | 'id' | 'experiment' | 'instance' | 'instanceHash' | 'settings'>;

export function locateInstance(instance: string, directory: string): string {
  return isGenerated(instance) ? instance : resolve(directory, instance);
}

export async function hashInstance(input: string): Promise<string | undefined> {
  const hash = createHash('sha256');
  try {
    // A device may have no end, and a pipe can be read only once.
    if (!isGenerated(input) && !statSync(input).isFile()) return undefined;
    for await (const chunk of isGenerated(input) ? [input] : createReadStream(input)) hash.update(chunk);
  } catch {
    // The run itself will say why the file cannot be read.
    return undefined;
  }
  return hash.digest('hex');
}

export function identify({ instance, settings }: PlannedRun, instanceHash?: string, experiment?: string): Identity {
  const fields = Object.entries(settings)
    .filter(([, value]) => value !== undefined)
    .sort();
  const id = createHash('sha256')
    .update(JSON.stringify([instance, instanceHash, fields]))
    .digest('hex');
  return { format: FORMAT, id: id.slice(0, 20), experiment, instance, instanceHash, settings };
}

/** Never throws: a refusal or a crash is a row too. */
export async function runOne(identity: Identity, input: string, signal: AbortSignal): Promise<Row> {
  const { seed, ...settings } = identity.settings;
  const solver = settings.solver as SolverName | undefined;
  const versions: Row['versions'] = { 'nvalue-sat': packageVersion('nvalue-sat'), node: process.versions.node };
  const solverPackage = solver && SOLVERS[solver].package;
  if (solverPackage) versions[solverPackage] = packageVersion(solverPackage);
  let outline: Outline | undefined;
  const start = performance.now();
  const elapsed = (): number => Math.round(performance.now() - start) / 1000;
  try {
    const given = { ...settings, signal, threads: 1, ...(can(solver, 'seed') && { seed }) } as SolverOptions;
    const options = checkOptions(given, SOLVER_OPTIONS);
    // Watching nogoods would keep `auto` from its own search.
    const watched = can(solver, 'nogoods') && (settings.encoding !== 'auto' || solver === 'lab');
    const nogoods = watched ? { limit: 0, skipUses: true } : undefined;
    // `jobs` says how many run at a time, and time spent in the queue would count against the run.
    const { result, summary } = await Run.with({ ...options, immediate: true }, async (run) => {
      const request = { ...solveRequest(await run.input(input), options), nogoods };
      return search(run, request, { onOutline: (found) => void (outline = found) });
    });
    const { status, objective, bound, stats } = result;
    for (const key of ['methods', 'foundBy', 'provedBy'] as const) delete stats[key];
    const solved = status === 'SATISFIABLE' ? !outline!.sense : status !== 'UNKNOWN';
    const seconds = solved ? Math.round(10 * ((stats.encodeMs ?? 0) + (stats.solveMs ?? 0))) / 1e4 : elapsed();
    const answer = { status, sense: outline?.sense, objective, bound, seconds };
    const size = outline && { variables: outline.names.length, values: outline.values };
    return { ...identity, versions, outcome: solved ? 'solved' : 'timeout', ...answer, size, stats, nogoods: summary };
  } catch (error) {
    const refused = error instanceof NValueError && error.code !== 'internal' && error.code !== 'solver';
    const message = (error as Error).message.replace(input, () => identity.instance);
    return {
      ...identity,
      versions,
      outcome: refused ? 'refused' : 'crashed',
      status: 'UNKNOWN',
      message,
      seconds: elapsed(),
    };
  }
}
