// Each model in the folder NVALUE_SLOW: the time to a first solution, and to a proof.
import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { compile, OUR_LIBRARY } from './flatzinc.js';
import { machine, printTable, scratchDirectory } from './measure.js';
import { quit, readOptions, seconds, seed } from './options.js';
import { cell, fallible, run } from './run.js';

const FOLDER = resolve(process.env.NVALUE_SLOW ?? join(import.meta.dirname, '../../shared/faults/slow'));
const MODEL = /\.(json|xml)(\.gz)?$|\.mzn$/;

if (!existsSync(FOLDER)) quit(`There is no ${FOLDER}; set NVALUE_SLOW to a folder of models.`);
const files = new Map(
  readdirSync(FOLDER)
    .filter((name) => MODEL.test(name))
    .map((name) => [name.replace(MODEL, ''), join(FOLDER, name)]),
);
const options = readOptions([...files.keys()].sort(), { limit: seconds(10), seed: seed() });
const { limit } = options;
const directory = scratchDirectory();

function read(stdout) {
  const result = JSON.parse(stdout || '{}');
  if (result.status === 'UNSATISFIABLE') return { objective: Infinity, bound: Infinity };
  // With no objective, the first solution is the answer.
  return result.status === 'SATISFIABLE' && result.objective === undefined
    ? { ...result, objective: 0, bound: 0 }
    : result;
}

function measure(name) {
  const source = files.get(name);
  const file = source.endsWith('.mzn') ? compile([source], OUR_LIBRARY, join(directory, `${name}.fzn`)) : source;
  const command = [process.execPath, join(import.meta.dirname, 'watch.js'), file, `${limit}`, `${options.seed ?? ''}`];
  const result = run(fallible({ command, read }), limit);
  const answer = result.objective === Infinity ? 'unsatisfiable' : result.objective;
  const row = [name, result.firstSolution?.toFixed(2) ?? 'none', cell(result), result.proved ? answer : ''];
  console.error(...row);
  return row;
}

const rows = options.chosen.map(measure);
console.log(machine());
printTable(['model', 'first solution, s', `proof, s, or [bound, best] after ${limit}`, 'proved optimum'], rows);
