// Whether each method earns its place: the same instances with every method, and with that one left out.
// Usage: node bench/methods.js [METHOD ...] [--limit SECONDS] [--seed N]
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { select } from './everyday/instances.js';
import { SPECIAL } from './everyday/special.js';
import { generate, GENERATORS, HARDER } from './instances.js';
import { machine, printTable, scratchDirectory } from './measure.js';
import { cell, ours, requireAgreement, run } from './run.js';

/** Where each method should matter: everyday or published instances, a built-in family, or a graph generator with its size. */
const INSTANCES = {
  'cover tree': ['scp/scpb1'],
  'cover walk': ['pace/exact_092.gr'],
  sweep: ['grid/12'],
  'vertex cover': ['pairs/200'],
  'dense search': ['dense/200'],
  'tight walk': ['pace/exact_002.hgr'],
  'tight clauses': ['formula/230'],
  'cover cores': ['fees/1500'],
  'local cores': ['pace/exact_027.gr'],
  'restarted cores': ['pace/exact_069.gr'],
  eviction: ['enrolments/car-f-92'],
  'eviction at the bound': ['col/le450_15c.col'],
  classes: ['col/DSJC125.9.col'],
  tabu: ['clashes/250x0.5'],
  backtracking: ['clashes/80x0.3'],
  'colouring clauses': ['col/ash331GPIA.col'],
  squeeze: ['servers/200'],
  'allocation tree': ['facility/holmberg-25'],
  patterns: ['bulky/40'],
  neighbourhoods: ['sites/600x60'],
  'judged covers': ['sourcing-1/200x80'],
  improve: ['triples/150x0.2'],
  prove: ['triples/150x0.2'],
  'formula cores': ['sourcing-20/300x200'],
  'lazy pyramid': ['spread:160'],
  highs: ['minimums/60x15'],
};

const { values, positionals } = parseArgs({
  options: { limit: { type: 'string', default: '10' }, seed: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const [limit, seed] = [values.limit, values.seed].map(Number);
if (!(limit > 0) || !Number.isInteger(seed) || positionals.some((method) => !Object.hasOwn(INSTANCES, method))) {
  console.error('usage: node bench/methods.js [METHOD ...] [--limit SECONDS] [--seed N]');
  console.error(`methods: ${Object.keys(INSTANCES).join(', ')}`);
  process.exit(2);
}

const root = join(import.meta.dirname, '..');
const directory = scratchDirectory();
for (const name of ['dist', 'package.json']) cpSync(join(root, name), join(directory, name), { recursive: true });
symlinkSync(join(root, 'node_modules'), join(directory, 'node_modules'));

/** Rebuilds the copy's command and worker, as scripts/build.js does, with `method` left out if one is given. */
async function buildWithout(method) {
  const name = JSON.stringify(method);
  const removal = `if (!(${name} in METHODS)) throw new Error('no method ' + ${name}); METHODS[${name}].applies = () => false;`;
  let found = false;
  function setup({ onLoad, onResolve }) {
    onLoad({ filter: /src[\\/]auto[\\/]methods\.ts$/ }, ({ path }) => {
      found = true;
      return { contents: `${readFileSync(path, 'utf8')}\n${method ? removal : ''}`, loader: 'ts' };
    });
    onResolve({ filter: /^\.\/help\.js$/ }, ({ resolveDir }) =>
      resolveDir === join(root, 'src/cli') ? { path: './help.cjs', external: true } : undefined,
    );
  }
  await build({
    absWorkingDir: root,
    entryPoints: {
      cli: 'src/cli/main.ts',
      program: 'src/cli/program.ts',
      launch: 'src/hosts/node/launch.ts',
      worker: 'src/hosts/node/worker.ts',
    },
    outdir: join(directory, 'dist'),
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    external: ['#nvalue-carried', 'canvas'],
    supported: { 'dynamic-import': false },
    minifyWhitespace: true,
    define: { 'import.meta.url': '__filename', 'import.meta.dirname': '__dirname' },
    plugins: [{ name: 'leave-out', setup }],
  });
  if (!found) throw new Error('the build does not include src/auto/methods.ts');
}

function instancesFor(name) {
  if (name.includes(':')) return [{ name, args: [`${name}:${seed}`], maximised: true }];
  const [family, size] = name.split('/');
  if (family === 'pace' || family === 'col') return [{ name, args: [join(HARDER, `${name}.gz`)] }];
  if (Object.hasOwn(SPECIAL, name)) {
    const file = join(directory, `${family}-${size}.json`);
    writeFileSync(file, JSON.stringify(SPECIAL[name](seed)));
    return [{ name, args: [file] }];
  }
  if (!Object.hasOwn(GENERATORS, family)) return select(name, directory, seed);
  return [{ name, args: [generate(directory, family, Number(size), seed)] }];
}

const solve = ({ args }) => run(ours(args, limit, [process.execPath, join(directory, 'dist/cli.cjs')]), limit);

const methods = positionals.length > 0 ? positionals : Object.keys(INSTANCES);
const names = new Set(methods.flatMap((method) => INSTANCES[method]));
await buildWithout(undefined);
const baseline = [...names].flatMap(instancesFor).map((instance) => ({ ...instance, withAll: solve(instance) }));
const rows = [];
for (const method of methods) {
  await buildWithout(method);
  for (const instance of baseline.filter(({ name }) => INSTANCES[method].includes(name))) {
    const runs = [instance.withAll, solve(instance)];
    // The bound on a maximum lies above its solutions.
    const comparable = runs.filter(({ proved }) => proved || !instance.maximised);
    requireAgreement(instance.name, comparable, instance.optimum);
    rows.push([method, instance.name, ...runs.map(cell)]);
    console.error(rows.at(-1).join('  '));
  }
}
console.log(`${machine()}, seed ${seed}. Seconds to a proof, or [bound, best] after ${limit} s.`);
printTable(['method', 'instance', 'with it', 'without it'], rows);
