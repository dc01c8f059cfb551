// Models of the MiniZinc Challenge beside Chuffed, both in free search. Compiling is outside the clock.
// NVALUE_CHALLENGE is a copy of the archive MiniZinc/mzn-challenge, and NVALUE_FZN keeps the compiled files.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { compile, findChuffed, flatZincSolver, goalOf, OUR_COMMAND, OUR_LIBRARY } from './flatzinc.js';
import { machine, printTable, scratchDirectory } from './measure.js';
import { count, flag, oneOf, quit, readOptions, seconds, seed, someOf } from './options.js';
import { fallible, meanCell, OURS, requireAgreement, run } from './run.js';

/** The value of NVALUE_PARAMETERS that leaves the engine as the only method. */
const ENGINE_ALONE = 'weight.*=0,weight.engine=1,delay.engine=0';

/** Below this many seconds, a ratio of times tells more of starting Node than of searching. */
const SHORTEST = 1;

/** The solver is tuned on the first, the third and so on. The others are only measured. */
const FOLDERS = `
  2016/gfd-schedule        2016/depot-placement
  2020/gbac                2018/oocsp_racks
  2019/rotating-workforce  2018/on-call-rostering
  2020/lot-sizing          2016/celar
  2015/grid-colouring      2017/rcpsp-wet
  2012/mspsp               2014/smelt
  2018/cargo               2016/carpet-cutting
  2012/league              2013/mario
  2016/prize-collecting    2018/train
  2020/radiation           2016/filters
  2019/multi-knapsack      2008/trucking`
  .trim()
  .split(/\s+/)
  .map((path, i) => ({ path, name: basename(path), half: i % 2 === 0 ? 'tuned' : 'unseen' }));

const SOLVERS = {
  ours: () => ({ title: OURS, library: OUR_LIBRARY, command: OUR_COMMAND }),
  engine: () => ({
    title: 'its engine alone',
    library: OUR_LIBRARY,
    command: ['env', `NVALUE_PARAMETERS=${ENGINE_ALONE}`, ...OUR_COMMAND, '-p', '1'],
  }),
  chuffed: findChuffed,
};

const options = readOptions(
  FOLDERS.map(({ name }) => name),
  {
    half: oneOf(['tuned', 'unseen']),
    each: count(2),
    limit: seconds(20),
    seed: seed(),
    solvers: someOf(Object.keys(SOLVERS)),
    'compile-only': flag,
  },
);
const { limit } = options;
const archive = process.env.NVALUE_CHALLENGE;
if (!archive) quit('Set NVALUE_CHALLENGE to a copy of https://github.com/MiniZinc/mzn-challenge.');
const cache = resolve(process.env.NVALUE_FZN ?? join(tmpdir(), 'nvalue-fzn'));
const directory = scratchDirectory();
const solvers = options.solvers.map((name) => SOLVERS[name]());
const flags = ['-f', ...(options.seed === undefined ? [] : ['-r', `${options.seed}`])];

/** The oldest models quote the arguments of a search annotation, which MiniZinc no longer takes. */
function modernised(model) {
  const copy = join(directory, basename(model));
  const unquoted = (annotation) => annotation.replaceAll('"', '');
  writeFileSync(copy, readFileSync(model, 'utf8').replace(/^solve *::.*/m, unquoted));
  return copy;
}

/** The folder's model with each of its smallest data files. */
function instancesOf({ path, name }) {
  const folder = resolve(archive, path);
  if (!existsSync(folder)) quit(`There is no ${folder}; NVALUE_CHALLENGE must hold it.`);
  const files = readdirSync(folder)
    .sort()
    .map((file) => join(folder, file));
  const model = modernised(files.find((file) => file.endsWith('.mzn')));
  return files
    .filter((file) => file.endsWith('.dzn'))
    .sort((a, b) => statSync(a).size - statSync(b).size)
    .slice(0, options.each)
    .map((data) => ({ name: `${name}-${basename(data, '.dzn')}`, sources: [model, data] }));
}

const hasSolution = ({ objective }) => Number.isFinite(objective);

function valueOf({ objective }, { variable, sign }) {
  if (objective === undefined) return 'none';
  if (objective === Infinity) return 'unsatisfiable';
  return variable === undefined ? 'satisfiable' : `${sign * objective}`;
}

const cellOf = (result, goal) =>
  result.failure ?? (result.proved ? result.seconds.toFixed(2) : `[${valueOf(result, goal)}]`);

function measure({ name, files }) {
  const runs = solvers.map(({ command }, i) =>
    run(fallible(flatZincSolver([...command, ...flags], files[i], limit)), limit),
  );
  const goal = goalOf(files[0]);
  const proof = runs.find(({ proved }) => proved);
  const cells = [name, proof ? valueOf(proof, goal) : 'open', ...runs.map((result) => cellOf(result, goal))];
  console.error(...cells);
  requireAgreement(name, runs);
  return { runs, cells };
}

/** Each solver is compared with the last one. */
function printSummary(results) {
  const pairsOf = (i) => results.map(({ runs }) => [runs[i], runs.at(-1)]);
  const isBetter = (one, other) => hasSolution(one) && one.objective < (other.objective ?? Infinity);
  const peer = solvers.at(-1).title;
  printTable(
    [
      'solver',
      `proofs, of ${results.length}`,
      'with a solution',
      `better than ${peer}`,
      'worse',
      'none where it has one',
      'both prove',
      'time ratio on those',
      `with times under ${SHORTEST} s as ${SHORTEST} s`,
    ],
    solvers.map(({ title }, i) => {
      const where = (holds) => pairsOf(i).filter(([one, other]) => holds(one, other));
      const both = where((one, other) => one.proved && other.proved);
      const comparison = [
        where(isBetter).length,
        where((one, other) => isBetter(other, one)).length,
        where((one, other) => hasSolution(other) && !hasSolution(one)).length,
        both.length,
        meanCell(both.map(([one, other]) => one.seconds / other.seconds)),
        meanCell(both.map(([one, other]) => Math.max(one.seconds, SHORTEST) / Math.max(other.seconds, SHORTEST))),
      ];
      return [
        title,
        where(({ proved }) => proved).length,
        where(hasSolution).length,
        ...comparison.map((figure) => (i === solvers.length - 1 ? '' : figure)),
      ];
    }),
  );
}

const folders = FOLDERS.filter(({ name, half }) => options.chosen.includes(name) && half === (options.half ?? half));
if (folders.length === 0) quit(`None of those folders is in the ${options.half} half.`);
const instances = folders.flatMap(instancesOf).map(({ name, sources }) => ({
  name,
  files: solvers.map(({ library }) => compile(sources, library, join(cache, library.name, `${name}.fzn`))),
}));

if (!options['compile-only']) {
  const results = instances.map(measure);
  console.log(`${machine()}. Seconds to a proof, or [best] after ${limit} s.`);
  printTable(
    ['model and data', 'answer', ...solvers.map(({ title }) => title)],
    results.map(({ cells }) => cells),
  );
  printSummary(results);
}
