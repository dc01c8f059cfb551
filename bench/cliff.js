// Problems that are proved quickly, each with one thing changed: how much slower is the proof?
import { CHANGES } from './everyday/changes.js';
import { GENERATED, named, record } from './everyday/families.js';
import { SPECIAL } from './everyday/special.js';
import { windows } from './everyday/times.js';
import { GENERATORS, randomFrom, shuffledBy } from './instances.js';
import { machine, median, printTable, scratchDirectory, writeModel } from './measure.js';
import { readOptions, seconds, seed, someOf } from './options.js';
import { cell, fallible, ours, requireAgreement, run } from './run.js';

/** The dominating set or hitting set of a generated graph, as a model with shuffled values. */
const cover = (family, size) => (seed) => {
  const random = randomFrom(seed + size);
  const { n, edges, format } = GENERATORS[family](size, random);
  const near = Array.from({ length: n }, (_, v) => [v]);
  for (const [a, b] of edges) {
    near[a].push(b);
    near[b].push(a);
  }
  const sets = format === 'hs' ? edges : near;
  const numbers = shuffledBy(random)(near.map((_, v) => v + 1));
  const vars = named('x', sets.length);
  return {
    variables: record(vars, (_, i) => sets[i].map((v) => numbers[v])),
    constraints: [],
    minimize: { nvalue: vars },
  };
};

const FAMILIES = {
  queens: cover('queens', 12),
  grid: cover('grid', 12),
  geometric: cover('geometric', 1000),
  sparse: cover('sparse', 1500),
  dense: cover('dense', 170),
  pairs: cover('pairs', 200),
  colouring: SPECIAL['clashes/80x0.3'],
  exams: GENERATED.exams[90],
  baskets: GENERATED.baskets['40x15'],
  sourcing: GENERATED['sourcing-0']['100x50'],
  capacitated: GENERATED.capacitated['120x40'],
  servers: GENERATED.servers[80],
  windows: (seed) => windows(1000, seed),
  jobs: GENERATED.jobs[100],
};
const TIMED = ['windows', 'jobs'];

const options = readOptions(Object.keys(FAMILIES), {
  limit: seconds(10),
  seed: seed(1),
  changes: someOf(Object.keys(CHANGES)),
});
const { limit, changes } = options;
const directory = scratchDirectory();
const solve = (model) => run(fallible(ours([writeModel(directory, model)], limit)), limit);

/** A result for each change that applies. A family that is not proved as it stands has none. */
function measure(family) {
  const original = FAMILIES[family](options.seed);
  const plain = solve(original);
  console.error(family, cell(plain));
  if (!plain.proved) return { family, plain, results: [] };
  // Every slowdown of the family is over this time.
  plain.seconds = median([plain, solve(original), solve(original)].map(({ seconds }) => seconds));

  const results = changes.map((change) => {
    const { model, scale } = CHANGES[change](original, options.seed, TIMED.includes(family)) ?? {};
    if (!model) return undefined;
    const result = solve(model);
    console.error(`  ${change}`, cell(result));
    if (scale === undefined) requireAgreement(`${family}, ${change}`, [result, { bound: plain.bound }]);
    else requireAgreement(`${family}, ${change}`, [result], Math.round(scale * plain.objective));
    return { ...result, slowdown: result.seconds / plain.seconds };
  });
  return { family, plain, results };
}

const slowdownCell = (result) => (!result ? '' : result.proved ? result.slowdown.toFixed(1) : cell(result));
const medianCell = (results) => (results.length > 0 ? median(results.map(({ slowdown }) => slowdown)).toFixed(1) : '');
const provedCell = (results) => `${results.filter(({ proved }) => proved).length} of ${results.length}`;

const rows = options.chosen.map(measure);
const columns = changes.map((_, i) => rows.map(({ results }) => results[i]).filter(Boolean));
console.log(`${machine()}, seed ${options.seed}. The slowdown, or [bound, best] after ${limit} s.`);
printTable(
  ['problem', 'unchanged, s', ...changes],
  [
    ...rows.map(({ family, plain, results }) => [
      family,
      cell(plain),
      ...changes.map((_, i) => slowdownCell(results[i])),
    ]),
    ['median', '', ...columns.map(medianCell)],
    ['still proved', '', ...columns.map(provedCell)],
  ],
);
console.log(
  `The median slowdown is ${medianCell(columns.flat())}, and ${provedCell(columns.flat())} are still proved.`,
);
