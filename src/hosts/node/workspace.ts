/** An external solver's directory and process. Both are gone after `close`, or when the program ends. */
import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from '../../base/errors.js';
import type { ProcessOutcome } from '../../base/solver.js';
import { OUTCOME_FILE } from '../../jobs/protocol.js';
import { guard } from './cleanup.js';

/** A process group lets one signal reach what a wrapper script has started, too. */
const GROUPS = process.platform !== 'win32';

export class Workspace {
  directory: string = '';
  close: () => void = (): void => {};
  #child?: ChildProcess;

  static async open(): Promise<Workspace> {
    const workspace = new Workspace();
    workspace.close = await guard(() => {
      workspace.kill();
      if (workspace.directory) rmSync(workspace.directory, { recursive: true, force: true, maxRetries: 3 });
    });
    try {
      workspace.directory = mkdtempSync(join(tmpdir(), 'nvalue-'));
    } catch (error) {
      workspace.close();
      throw fileError('make a temporary directory', tmpdir(), error);
    }
    return workspace;
  }

  async run(argv: readonly string[], outputFile: string): Promise<void> {
    try {
      const outcome = await this.#spawn(argv, outputFile);
      writeFileSync(join(this.directory, OUTCOME_FILE), JSON.stringify(outcome));
    } catch (error) {
      throw fileError('run the solver', this.directory, error);
    }
  }

  #spawn([program, ...args]: readonly string[], outputFile: string): Promise<ProcessOutcome> {
    return new Promise((resolve: (outcome: ProcessOutcome) => void) => {
      const output = openSync(outputFile, 'w');
      const child = spawn(program, args, { stdio: ['ignore', output, 'pipe'], detached: GROUPS });
      closeSync(output);
      this.#child = child;
      let errors = '';
      child.stderr?.on('data', (chunk: Buffer) => (errors = (errors + chunk).slice(-300)));
      child.once('error', (error: NodeJS.ErrnoException) => resolve({ startError: error.code ?? error.message }));
      child.once('exit', () => this.kill());
      child.once('close', (exitCode, signal: string | null) => {
        const complaint = errors.trim().split('\n').pop();
        resolve({ exitCode: exitCode ?? undefined, signal: signal ?? undefined, complaint });
      });
    });
  }

  kill(): void {
    const pid = this.#child?.pid;
    this.#child = undefined;
    try {
      if (pid) process.kill(GROUPS ? -pid : pid, 'SIGKILL');
    } catch {
      // It has already ended.
    }
  }
}
