import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileError } from '../../base/errors.js';
import { installedWorker } from '../../hosts/node/assets.js';
import { makeFolder } from '../../hosts/node/folder.js';
import type { Command, Invocation } from '../command.js';
import { printable } from '../terminal.js';

/** Where MiniZinc and its IDE look for a user's own solvers. */
function solversFolder(): string {
  const { APPDATA } = process.env;
  return join(
    process.platform === 'win32' && APPDATA ? join(APPDATA, 'MiniZinc') : join(homedir(), '.minizinc'),
    'solvers',
  );
}

/** The package's configuration with absolute paths. It names Node too, which an IDE's PATH may lack. */
function configuration(): string {
  const folder = resolve(dirname(installedWorker()!), '../minizinc');
  const shipped = JSON.parse(readFileSync(join(folder, 'nvalue.msc'), 'utf8'));
  const executable = [process.execPath, resolve(folder, shipped.executable)];
  return `${JSON.stringify({ ...shipped, mznlib: resolve(folder, shipped.mznlib), executable }, null, 2)}\n`;
}

export const registerMinizincCommand: Command<{ remove?: boolean }> = {
  name: 'register-minizinc',
  operands: {},
  help: 'Add this solver to your MiniZinc and its IDE',
  options: { remove: { kind: 'flag', help: 'Take it out again' } },
  examples: ['register-minizinc'],
  async run({ flags: { remove }, terminal }: Invocation<{ remove?: boolean }>): Promise<number> {
    const path = join(solversFolder(), 'nvalue.msc');
    const text = remove ? undefined : configuration();
    try {
      if (text === undefined) rmSync(path, { force: true });
      else {
        makeFolder(dirname(path));
        writeFileSync(path, text);
      }
    } catch (error) {
      throw fileError(remove ? 'remove' : 'write', path, error);
    }
    await terminal.print(
      remove ? printable(`${path} is gone`) : [printable(`wrote ${path}`), 'try: minizinc --solver nvalue model.mzn'],
    );
    return 0;
  },
};
