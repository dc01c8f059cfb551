/** The runs of `experiment learning`. docs/explanation/study.md has the answers. */
import type { Branching, Learning } from '../../base/solver.js';
import type { EncodingChoice } from '../../compile/settings.js';
import { range } from '../../model/problem.js';
import type { Grid } from '../grid.js';

/** What its rows give as their `experiment`. Rows that say `learning` are those of the first study. */
export const STUDY = 'growth';

export type Method = `${EncodingChoice} lab ${Learning} ${Branching}`;

export const FREE = {
  occs: 'occs lab 1uip vsids',
  ladder: 'ladder lab 1uip vsids',
  lazy: 'lazy-pyramid lab 1uip vsids',
  propagator: 'propagator-rc lab 1uip vsids',
  modelOnly: 'lazy-pyramid lab model-only vsids',
} as const satisfies Record<string, Method>;

/** With the branching fixed, two methods differ only in what they propagate and learn. */
export const FIXED = {
  plain: 'propagator-rc lab none min-domain',
  propagator: 'propagator-rc lab 1uip min-domain',
  lazy: 'lazy-pyramid lab 1uip min-domain',
  modelOnly: 'lazy-pyramid lab model-only min-domain',
} as const satisfies Record<string, Method>;

/** The four columns of the paper's unprinted table. */
export const COLUMNS = ['occs', 'occs-gcc', 'pyramid-bc', 'pyramid-rc'] as const;

/** The paper's search ends on few of the classes' instances in seconds, so one that learns runs too, with more time. */
export const CLASS_SEARCHES = [
  { learn: 'none', branch: 'min-domain', timeouts: 1 },
  { learn: '1uip', branch: 'vsids', timeouts: 3 },
] as const;

interface Family {
  sizes: readonly number[];
  methods: readonly Method[];
  /** A size has one instance, so that its runs differ only in the solver's seed. */
  single?: boolean;
}

const ENCODINGS = [FREE.occs, FREE.ladder, FREE.lazy];
const ALL = [...Object.values(FREE), ...Object.values(FIXED)];

/** The root settles `intervals` and `hall`, and allDifferent has no pyramid to make, so these have fewer methods. */
export const FAMILIES: Record<string, Family> = {
  jobs: { sizes: [20, 40, 80, 160, 320, 640], methods: ALL },
  spread: { sizes: [20, 40, 80, 160, 320, 640], methods: ALL },
  queens: { sizes: [5, 6, 7, 8, 9], methods: ALL, single: true },
  golomb: { sizes: [6, 7, 8, 9, 10], methods: [...ENCODINGS, FIXED.plain, FIXED.propagator], single: true },
  intervals: { sizes: [20, 60, 200, 600, 2000, 6000], methods: ENCODINGS },
  hall: { sizes: [16, 32, 64, 128, 256, 512], methods: ENCODINGS },
};

/** Runs a point, seconds a run, and how many of a family's sizes and of the classes are taken. */
const FULL = { runs: 10, timeout: 2, sizes: Infinity, classes: 'ABCDE' };
const QUICK = { runs: 3, timeout: 0.5, sizes: 2, classes: 'E' };

export function studyGrid(quick: boolean): Grid {
  const { runs, timeout, sizes, classes } = quick ? QUICK : FULL;
  const seeds = range(1, runs);
  const part = (instance: string, seed: number, method: Method): Grid => {
    const [encoding, , learn, branch] = method.split(' ') as [EncodingChoice, 'lab', Learning, Branching];
    return { instances: [instance], seeds: [seed], encodings: [encoding], learning: [learn], branching: [branch] };
  };
  // The methods take turns, so that a slow spell of the machine falls on all of them.
  const growing = Object.entries(FAMILIES).flatMap(([name, family]) =>
    family.sizes.slice(0, sizes).flatMap((size) =>
      seeds.flatMap((seed) => {
        const instance = family.single ? `${name}:${size}` : `${name}:${size}:${seed}`;
        return family.methods.map((method) => part(instance, seed, method));
      }),
    ),
  );
  const instances = [...classes].flatMap((name) => seeds.map((seed) => `random:${name}:${seed}`));
  return {
    name: STUDY,
    solvers: ['lab'],
    timeout,
    parts: [
      ...growing,
      ...CLASS_SEARCHES.map(({ learn, branch, timeouts }) => ({
        instances,
        encodings: COLUMNS,
        learning: [learn],
        branching: [branch],
        timeout: timeouts * timeout,
      })),
    ],
  };
}
