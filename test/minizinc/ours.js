// Our solver under the WebAssembly MiniZinc, which can start no process: it compiles, we solve, and it prints.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { minizinc } from './wasm.js';

const HOME = fileURLToPath(new URL('../../minizinc', import.meta.url));
const PATHS = ['nvalue.msc', ...readdirSync(`${HOME}/lib`).map((name) => `lib/${name}`)];
const SOLVER = Object.fromEntries(PATHS.map((path) => [`nvalue/${path}`, readFileSync(`${HOME}/${path}`, 'utf8')]));

function succeeded(result) {
  if (result.status !== 0) throw new Error(result.stderr);
  return result;
}

/** Resolves to `{ fzn, ozn }`, the FlatZinc and the output model. */
export async function compile(model) {
  const args = ['--solver', 'nvalue/nvalue.msc', '-c', 'model.mzn', '--fzn', 'fzn', '--ozn', 'ozn'];
  const files = { ...SOLVER, 'model.mzn': model };
  return succeeded(await minizinc(args, { files, outputFiles: ['fzn', 'ozn'] })).outputFiles;
}

/** Resolves to the result that `minizinc --solver nvalue --non-unique` would have. */
export async function solve({ fzn, ozn }, flags) {
  const options = { input: fzn, encoding: 'utf8', maxBuffer: 2 ** 28 };
  const { stdout } = succeeded(spawnSync(`${HOME}/fzn-nvalue.cjs`, [...flags, '-'], options));
  const files = { 'model.ozn': ozn };
  return succeeded(await minizinc(['--ozn-file', 'model.ozn', '--non-unique'], { files, input: stdout }));
}
