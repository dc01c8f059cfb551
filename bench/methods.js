// Whether each method earns its place: every family with all methods, and then with one left out wherever it ran.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { FAMILY_NAMES, select } from './everyday/instances.js';
import { SPECIAL } from './everyday/special.js';
import { FAMILIES as GRAPHS, generate, harderFiles } from './instances.js';
import { machine, printTable, scratchDirectory } from './measure.js';
import { count, readOptions, seconds, seed } from './options.js';
import { cell, meanCell, ours, requireAgreement, run } from './run.js';

const directory = scratchDirectory();

const graphs = (family) => (seed) =>
  GRAPHS[family](directory, seed).map((file) => ({ name: basename(file), args: [file] }));
const harder = (folder, pattern) => () =>
  harderFiles(folder).flatMap(({ file, ...rest }) => (pattern.test(rest.name) ? { ...rest, args: [file] } : []));
const special = (name) => (seed) => {
  const file = join(directory, `${name.replace('/', '-')}.json`);
  writeFileSync(file, JSON.stringify(SPECIAL[name](seed)));
  return [{ name, args: [file] }];
};

/** Each takes the seed, and lists its instances. */
const FAMILIES = Object.fromEntries([
  ...Object.keys(GRAPHS).map((family) => [family, graphs(family)]),
  ...FAMILY_NAMES.map((family) => [
    family === 'rlfap' ? 'hard-rlfap' : family,
    (seed) => select(family, directory, seed),
  ]),
  ...Object.keys(SPECIAL).map((name) => [name, special(name)]),
  ['hard-domination', harder('pace', /\.gr$/)],
  ['hard-hitting', harder('pace', /\.hgr$/)],
  ['hard-colouring', harder('col', /\.col$/)],
  ['formula', (seed) => [{ name: 'formula-230', args: [generate(directory, 'formula', 230, seed)] }]],
  ['spread', (seed) => [{ name: 'spread:160', args: [`spread:160:${seed}`], maximised: true }]],
]);

const options = readOptions(Object.keys(FAMILIES), {
  limit: seconds(2),
  seed: seed(1),
  threads: count(2),
  'per-family': count(1),
  methods: { shown: 'NAME,...', parse: (text) => text.split(',') },
  // A method that ran for less, and improved nothing, cannot have mattered.
  'least-ms': count(20),
});
const { limit } = options;

/** Evenly spaced, and ending with the last, which in a generated family is the largest. */
function spaced(instances) {
  const wanted = Math.min(options['per-family'], instances.length);
  return Array.from({ length: wanted }, (_, i) => instances[Math.ceil(((i + 1) * instances.length) / wanted) - 1]);
}

const given = process.env.NVALUE_PARAMETERS ?? '';

function solve({ args, maximised }, without) {
  process.env.NVALUE_PARAMETERS = without ? `${given},weight.${without}=0` : given;
  const solver = ours([...args, '--threads', `${options.threads}`], limit);
  let methods = [];
  const read = (stdout) => {
    ({ methods = [] } = JSON.parse(stdout || '{}').stats ?? {});
    const { objective, bound } = solver.read(stdout);
    return maximised ? { objective: objective && -objective, bound: bound && -bound } : { objective, bound };
  };
  // One thread fails where the only method for a problem is left out.
  return { ...run({ ...solver, read, mayFail: without !== undefined }, limit), methods };
}

const mayMatter = ({ name, ms, solutions, bounds }) =>
  !['presolve', 'cdcl'].includes(name) &&
  (options.methods?.includes(name) ?? true) &&
  (solutions + bounds > 0 || ms >= options['least-ms']);

const pairs = new Map();
for (const instance of options.chosen.flatMap((family) => spaced(FAMILIES[family](options.seed)))) {
  const all = solve(instance);
  console.error(instance.name, cell(all));
  for (const { name } of all.methods.filter(mayMatter)) {
    const without = solve(instance, name);
    requireAgreement(instance.name, [all, without], instance.optimum);
    console.error(`  without ${name}`, cell(without));
    pairs.set(name, [...(pairs.get(name) ?? []), { name: instance.name, all, without }]);
  }
}

const isWorse = (a, b) =>
  (a.bound ?? -Infinity) < (b.bound ?? -Infinity) || (a.objective ?? Infinity) > (b.objective ?? Infinity);

function rowOf([method, runs]) {
  const lost = runs.filter(({ all, without }) => all.proved && !without.proved);
  const ratios = runs.flatMap(({ all, without }) =>
    all.proved || without.proved ? without.seconds / all.seconds : [],
  );
  return [
    method,
    runs.length,
    lost.length,
    runs.filter(({ all, without }) => !all.proved && without.proved).length,
    runs.filter(({ all, without }) => !all.proved && isWorse(without, all)).length,
    meanCell(ratios),
    lost.map(({ name }) => name).join(' '),
  ];
}

console.log(`${machine()}, seed ${options.seed}, ${limit} s each. A run with no proof counts as the limit.`);
printTable(
  ['without', 'instances', 'proofs lost', 'proofs won', 'bound or solution worse', 'time ratio', 'lost on'],
  [...pairs].sort(([a], [b]) => a.localeCompare(b)).map(rowOf),
);
