// Problems about time in days or hours, beside the same problems in irregular Unix seconds. Needs Debian's `time`.
import { GENERATED } from './everyday/families.js';
import { DAY, HOUR, inSeconds, machines, windows } from './everyday/times.js';
import { machine, printTable, requirePrograms, scratchDirectory, writeModel } from './measure.js';
import { readOptions, seconds, seed } from './options.js';
import { cell, fallible, ours, requireAgreement, run, weighed } from './run.js';

const FAMILIES = {
  windows: { generate: windows, unit: DAY, sizes: [1000, 10_000, 100_000] },
  lags: { generate: (size, seed) => GENERATED.jobs[size](seed), unit: DAY, sizes: [100, 300, 1000] },
  machines: { generate: machines, unit: HOUR, sizes: [30, 60, 120] },
};

const options = readOptions(Object.keys(FAMILIES), { limit: seconds(10), seed: seed(1) });
const { limit } = options;
requirePrograms({ time: 'time' });
const directory = scratchDirectory();
const solve = (model) => run(fallible(weighed(ours([writeModel(directory, model)], limit))), limit);

function measure(family, size) {
  const { generate, unit } = FAMILIES[family];
  const name = `${size.toLocaleString('en')} ${family === 'windows' ? 'windows' : `jobs, ${family}`}`;
  const model = generate(size, options.seed);
  const runs = [model, inSeconds(model, unit, options.seed)].map(solve);
  console.error(name, runs.map(cell).join('  '));
  requireAgreement(name, runs);
  const [coarse, fine] = runs;
  const ratio = (field) => (coarse.proved && fine.proved ? (fine[field] / coarse[field]).toFixed(2) : '');
  return [
    name,
    runs.find(({ proved }) => proved)?.objective ?? 'open',
    ...runs.map(cell),
    ratio('seconds'),
    ...runs.map(({ megabytes }) => megabytes?.toFixed(0) ?? ''),
    ratio('megabytes'),
  ];
}

const rows = options.chosen.flatMap((family) => FAMILIES[family].sizes.map((size) => measure(family, size)));
console.log(`${machine()}, seed ${options.seed}. Seconds to a proof, or [bound, best] after ${limit} s.`);
printTable(
  ['problem', 'optimum', 'coarse, s', 'Unix, s', 'time ratio', 'coarse, MB', 'Unix, MB', 'memory ratio'],
  rows,
);
