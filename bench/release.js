// Every family of instances, beside the built checkout that NVALUE_BASELINE names. The two take turns to go first.
import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { FAMILY_NAMES, select } from './everyday/instances.js';
import { FAMILIES as GRAPHS, harderFiles } from './instances.js';
import { machine, NVALUE, printTable, scratchDirectory } from './measure.js';
import { count, quit, readOptions, seconds, seed } from './options.js';
import { cell, fallible, meanCell, ours, requireAgreement, run } from './run.js';

const ofFile = ({ file, optimum }) => ({ name: basename(file), args: [file], optimum });

/** Each takes a scratch directory and a seed. */
const FAMILIES = Object.fromEntries([
  ...Object.entries(GRAPHS).map(([family, files]) => [
    family,
    (...given) => files(...given).map((file) => ofFile({ file })),
  ]),
  ...FAMILY_NAMES.map((family) => [
    family in GRAPHS ? `hard-${family}` : family,
    (...given) => select(family, ...given),
  ]),
  ['hard-pace', () => harderFiles('pace').map(ofFile)],
  ['hard-colouring', () => harderFiles('col').map(ofFile)],
]);

const options = readOptions(Object.keys(FAMILIES), { limit: seconds(10), seed: seed(1), each: count(Infinity) });
const { limit, each } = options;
if (!process.env.NVALUE_BASELINE) quit('Set NVALUE_BASELINE to a built checkout of the version to compare with.');
const baseline = resolve(process.env.NVALUE_BASELINE, 'dist/cli.cjs');
if (!existsSync(baseline)) quit(`There is no ${baseline}; run npm ci there.`);
const directory = scratchDirectory();

/** `each` of the items, from the middles of as many equal stretches. */
const thinned = (items) =>
  items.length <= each
    ? items
    : Array.from({ length: each }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / each)]);

let turns = 0;
function measure({ name, args, optimum }) {
  const solvers = [NVALUE, [process.execPath, baseline]].map((command) => fallible(ours(args, limit, command)));
  const runs = [];
  for (const i of turns++ % 2 === 0 ? [0, 1] : [1, 0]) runs[i] = run(solvers[i], limit);
  console.error(name, runs.map(cell).join('  '));
  requireAgreement(name, runs, optimum);
  return { name, now: runs[0], before: runs[1] };
}

const rowOf = (title, results) => [
  title,
  results.length,
  results.filter(({ now }) => now.proved).length,
  results.filter(({ before }) => before.proved).length,
  meanCell(
    results
      .filter(({ now, before }) => now.proved || before.proved)
      .map(({ now, before }) => now.seconds / before.seconds),
  ),
];

const families = options.chosen.map((family) => [
  family,
  thinned(FAMILIES[family](directory, options.seed)).map(measure),
]);
const all = families.flatMap(([, results]) => results);
console.log(`${machine()}, seed ${options.seed}. Ratios are over what either proves; a time-out counts as ${limit} s.`);
printTable(
  ['instances of', 'count', 'this version proves', 'the baseline proves', 'time ratio, geometric mean'],
  [...families.map(([family, results]) => rowOf(family, results)), rowOf('all', all)],
);
for (const { name, now, before } of all.filter(({ now, before }) => now.proved !== before.proved))
  console.log(`- ${now.proved ? 'Gained' : 'Lost'} ${name}: ${cell(now)}, against the baseline's ${cell(before)}.`);
