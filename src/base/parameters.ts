/**
 * Every tuned number, with its default and what it does. None changes an answer, only how soon it comes. Tests shrink
 * them to reach rare code, and benchmarks set them through NVALUE_PARAMETERS, as `group.name=value,…`.
 *
 * Work is counted in steps and scaled to about a microsecond, so it does not depend on the clock.
 */
import { NValueError, quote } from './errors.js';

const TABLE = {
  /** A method's turns for each of another's, on the parts that favour it. At 0 it does not run at all. */
  weight: {
    'cover-branch-and-bound': [1, 'Lagrangian branch and bound on a hitting set'],
    'row-weighting': [1, 'local search for a cheaper cover'],
    'frontier-dp': [10, 'where it applies at all, it is the likeliest to end'],
    'vertex-cover': [1, 'branch and reduce on rows of bits'],
    'dense-search': [1, 'branch and bound on rows of bits'],
    'tight-walk': [16, 'while the tight question is open, it is the likeliest way to an end'],
    'tight-clauses': [16, 'likewise'],
    'cover-cores': [1, 'core-guided search on CaDiCaL'],
    'local-cores': [1, 'core-guided search within balls of the graph'],
    'restarted-cores': [1, 'the same, started afresh when it falls behind'],
    partialcol: [1, 'with one colour fewer than the incumbent'],
    'partialcol-at-bound': [1, "with the lower bound's colours"],
    tabucol: [1, 'with one colour fewer than the incumbent'],
    'dsatur-backtracking': [1, 'on small graphs'],
    'colouring-clauses': [4, 'the likeliest proof for a sparse graph'],
    'colour-classes': [4, 'the likeliest proof for a dense graph'],
    squeeze: [1, 'local search that does without one value after another'],
    'allocation-branch-and-bound': [1, 'Lagrangian branch and bound on an allocation'],
    patterns: [1, 'a cover by the ways to fill one value'],
    'allocation-lns': [1, 'large neighbourhood search on an allocation'],
    'implicit-hitting-set': [1, 'covers, with CaDiCaL as their feasibility oracle'],
    'sat-unsat': [1, 'asks for ever better solutions'],
    'lazy-pyramid': [15, "where Hall intervals matter, CaDiCaL's conflicts are slow and lead nowhere"],
    'unsat-sat': [1, 'refutes ever higher costs'],
    'formula-cores': [1, 'core-guided search on the whole formula'],
    highs: [20, 'only it bounds prices and other constraints at once'],
  },
  schedule: {
    firstTurn: [500, 'work; short, so that every method gets to see an easy problem'],
    longestTurn: [30_000, 'work; turns double up to this'],
    deference: [20, 'how many times fewer turns the others get on a part that one method leads'],
    deferenceGrace: [5000, 'work that they do there first'],
    setbacks: [100, "wasted attempts that add a method's work once more to its charge"],
    mostForSetbacks: [10, 'the most that setbacks multiply a charge by'],
  },
  fading: {
    grace: [100_000, 'work without success after which a method is charged double'],
    memory: [4, 'how many times the work before its last success adds to that'],
    most: [6, 'the most that a charge is multiplied by, since a proof shows nothing until it ends'],
    walkGrace: [20, 'as grace for row weighting, in steps for each value'],
    walkMemory: [2, 'as memory, for row weighting'],
    walkMost: [10, 'as most, for row weighting'],
  },
  /** In charged work. What is delayed is dear to start, and the others mostly settle sooner what they can. */
  delay: {
    plainThreads: [4000, 'before the second thread starts, on an unweighted cover or a colouring'],
    weightedThreads: [
      500_000,
      'on a weighted cover, where cores only take the core on which V8 would compile the tree',
    ],
    generalThreads: [15_000, 'on any other model, whose second formula is dear to build'],
    walkAfterLeader: [50_000, 'before row weighting, where every part is led by a search on rows of bits'],
    afterLeader: [1_000_000, 'before the other methods there, whose first steps would outlast many of its proofs'],
    frontier: [60_000, 'on each part, before dynamic programming'],
    restartedCores: [5_000_000, 'before the second search for local cores'],
    denseClauses: [1_000_000, 'before clauses, on a dense graph'],
    satUnsat: [20_000, 'before SAT–UNSAT search'],
    unsatSat: [200_000, 'before UNSAT–SAT search'],
    highs: [400_000, 'before HiGHS, unless a part favours it'],
  },
  optimise: {
    streak: [3, 'improvements in a row that ask for just one better, since most objectives are narrow'],
    adaptation: [1.15, 'the factor by which a neighbourhood grows or shrinks'],
    coreConflicts: [3000, 'a call in core-guided search; one that runs out is resumed'],
    minimisingConflicts: [200, 'a call that minimises a core, which is optional'],
    largestMinimised: [1000, 'literals in a core; minimising takes a call for each, with all the others'],
  },
} satisfies Record<string, Record<string, [number, string]>>;

type Parameters = { readonly [Group in keyof typeof TABLE]: Readonly<Record<keyof (typeof TABLE)[Group], number>> };

const current: Record<string, Record<string, number>> = {};

/** This thread's values. A group keeps its identity, so a module may hold one, but not a number read from it. */
export const parameters = current as Parameters;

/** Sets those that `changes` names, and puts all others back to their defaults. */
export function useParameters(changes: string = ''): void {
  for (const [group, rows] of Object.entries(TABLE)) {
    current[group] ??= {};
    for (const [name, [value]] of Object.entries(rows)) current[group][name] = value;
  }
  for (const change of changes.split(',').filter((text) => text.trim() !== '')) {
    const [, group = '', name = '', value] = /^\s*(\w+)\.([\w-]+)=(\S+)\s*$/.exec(change) ?? [];
    if (!Object.hasOwn(current, group) || !Object.hasOwn(current[group], name) || !(Number(value) >= 0))
      throw new NValueError('usage', `NVALUE_PARAMETERS: ${quote(change)} does not set a parameter to 0 or more`);
    current[group][name] = Number(value);
  }
}

useParameters();
