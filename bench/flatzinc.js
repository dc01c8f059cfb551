// Compiles MiniZinc models for a solver's library, and runs FlatZinc solvers on the result.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { quit } from './options.js';

const HOME = join(import.meta.dirname, '../minizinc');
const MODULES = join(import.meta.dirname, 'node_modules');
const CHUFFED = process.env.NVALUE_CHUFFED && resolve(process.env.NVALUE_CHUFFED);

const NATIVE_MINIZINC = ['minizinc'];
const NPM_MINIZINC = ['env', `NODE_PATH=${MODULES}`, process.execPath, join(import.meta.dirname, 'peers/minizinc.js')];
const hasNpmMiniZinc = existsSync(join(MODULES, 'minizinc'));
const INSTALL = 'npm ci --prefix bench';

/** A library has the `--solver` that selects it, its files, and the compilers that can use it, in order of choice. */
export const OUR_LIBRARY = {
  name: 'ours',
  solver: join(HOME, 'nvalue.msc'),
  folder: join(HOME, 'lib'),
  compilers: [NATIVE_MINIZINC, ...(hasNpmMiniZinc ? [NPM_MINIZINC] : [])],
};

export const OUR_COMMAND = [process.execPath, join(HOME, 'fzn-nvalue.cjs')];

/** Native Chuffed if NVALUE_CHUFFED names where it is installed, and else the one in npm's MiniZinc. */
export function findChuffed() {
  if (!CHUFFED) {
    if (!hasNpmMiniZinc) quit(`There is no Chuffed: run ${INSTALL}, or set NVALUE_CHUFFED to its install prefix.`);
    return {
      title: 'Chuffed in WASM',
      library: { name: 'chuffed-wasm', solver: 'chuffed', compilers: [NPM_MINIZINC] },
      command: [...NPM_MINIZINC, '--solver', 'chuffed'],
    };
  }
  const program = join(CHUFFED, 'bin/fzn-chuffed');
  if (!existsSync(program)) quit(`There is no ${program}; NVALUE_CHUFFED must be Chuffed's install prefix.`);
  return {
    title: 'native Chuffed',
    library: {
      name: 'chuffed',
      solver: join(CHUFFED, 'share/minizinc/solvers/chuffed.msc'),
      folder: join(CHUFFED, 'share/minizinc/chuffed'),
      compilers: [NATIVE_MINIZINC],
    },
    command: [program],
  };
}

/** `sign` turns the objective into one to minimise. A satisfaction problem has no `variable`. */
function goalIn(text) {
  const [, sense, variable] = /\b(?:satisfy|(minimize|maximize) +(\S+?)) *;\s*$/.exec(text);
  return { variable, sign: sense === 'maximize' ? -1 : 1 };
}

/** MiniZinc leaves the objective out of the output where it could work it out from the rest. */
function withObjectiveShown(text) {
  const { variable } = goalIn(text);
  if (variable === undefined) return text;
  return text.replace(new RegExp(`^var [^:]*: ${variable}\\b(?!.*output_var)`, 'm'), '$& :: output_var');
}

function digestOf(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(readFileSync(file));
  return hash.digest('hex').slice(0, 16);
}

/** Writes `target`, unless its first line shows that it was made from these very sources and this library. */
export function compile(sources, { solver, folder, compilers }, target) {
  const libraryFiles = folder ? readdirSync(folder).filter((name) => name.endsWith('.mzn')) : [];
  const stamp = `% sources ${digestOf([...sources, ...libraryFiles.sort().map((name) => join(folder, name))])}\n`;
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(stamp)) return target;

  console.error(`compiling ${target}`);
  mkdirSync(dirname(target), { recursive: true });
  const partial = `${target}.part`;
  const args = ['--solver', solver, '-c', '--output-mode', 'dzn', '--no-output-ozn'];
  const failures = [];
  for (const [program, ...words] of compilers) {
    const { status, stderr, error } = spawnSync(program, [...words, ...args, ...sources, '--fzn', partial], {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    if (status === 0) {
      writeFileSync(partial, stamp + withObjectiveShown(readFileSync(partial, 'utf8')));
      renameSync(partial, target);
      return target;
    }
    failures.push(error ? `There is no minizinc: install Debian's, or run ${INSTALL}.` : stderr.slice(-500));
  }
  throw new Error(`${sources.join(' ')} does not compile:\n${failures.join('\n')}`);
}

export const goalOf = (file) => goalIn(readFileSync(file, 'utf8'));

/** A solver for `run`. Any solution of a satisfaction problem counts as an optimum of 0. */
export function flatZincSolver(command, file, limit) {
  const { variable, sign } = goalOf(file);
  return {
    command: [...command, '-t', `${Math.round(1000 * limit)}`, file],
    read(stdout) {
      if (stdout.includes('=====UNSATISFIABLE=====')) return { objective: Infinity, bound: Infinity };
      const last = stdout.split('----------\n').at(-2);
      if (last === undefined) return {};
      if (variable === undefined) return { objective: 0, bound: 0 };
      // The compiler may have fixed the objective, and then a number stands in its place.
      const value = /^-?\d+$/.test(variable) ? variable : new RegExp(`^${variable} = (-?\\d+);`, 'm').exec(last)?.[1];
      if (value === undefined) throw new Error(`${command.join(' ')} does not print the objective of ${file}`);
      const objective = sign * Number(value);
      return { objective, bound: /^={10}$/m.test(stdout) ? objective : undefined };
    },
  };
}
