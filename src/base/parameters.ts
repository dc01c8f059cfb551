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
  engine: {
    eagerValues: [1000, 'values up to which an integer has a literal for each from the start'],
    eagerInAll: [1_000_000, 'such literals in all, past which further integers are lazy'],
    pairedValues: [100, 'values up to which an equation of two integers is clauses on each value'],
    orderedTasks: [100, 'tasks up to which a machine has edge finding, and a literal for the order of each pair'],
    restartUnit: [100, 'conflicts, times the Luby sequence'],
    keptClauses: [5000, 'learned clauses before the first clean-up'],
    keptStep: [500, 'more after each'],
    mostKept: [50_000, 'at most'],
    tightGlue: [3, 'the glue of the clauses that go last'],
    minimisesLazily: [0, "1 if minimising a nogood may ask for propagators' reasons"],
    slice: [5000, 'work between two yields'],
    runCost: [0.08, "work for a propagator's run"],
    literalCost: [0.05, 'for a literal on the trail'],
    conflictCost: [15, 'for a conflict'],
    loadCost: [1, 'to make a variable or a clause'],
    conflicts: [5000, 'in a call of the bound search'],
    lnsConflicts: [100, 'in a neighbourhood'],
    lnsReleases: [5, 'cores whose variables a neighbourhood sets free before it is given up'],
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
  coverTree: {
    mostValues: [1200, 'with both more values and more sets than this, a tree is too deep to end'],
    mostWeightedSets: [3000, 'the sets, where costs are unequal and so prune far more'],
    rootSteps: [600, 'subgradient steps at the root, whose multipliers serve every node'],
    nodeSteps: [15, 'at any other node'],
    momentum: [0.5, 'the share of the last direction that a step keeps'],
    firstPace: [2, 'the share of the way to its aim that a step goes at first'],
    paceDecay: [0.7, 'what is left of that after a tenth of the steps fail'],
    overshoot: [1, 'steps aim this many usual costs above the budget'],
    heavy: [0.8, "how much a set's multiplier counts against it in branching"],
    leastSize: [0.05, 'what a value that is all but ruled out counts for there'],
    closing: [2.5, 'a round within this many strides of the incumbent goes all the way'],
    repeat: [0.25, 'the share of free values fixed after which a node is bounded again'],
    growth: [6, 'a round should take this many times the work of the last'],
  },
  rowWeighting: {
    sample: [60, 'in a large cover, the value to drop is the best of so many'],
    spliceEvery: [0.3, 'steps between two splicings, for each value'],
    leastSpliced: [100, 'the fewest values in a cover whose differences fall apart'],
  },
  frontier: {
    mostValues: [3000, 'in a part'],
    widest: [36, 'sets on the frontier'],
    mostStates: [2_000_000, 'in a layer'],
    orders: [12, 'starting values that are tried'],
    statesPerSet: [1.5, 'the factor for one more set on the frontier: under 2, since bounds drop many'],
    relaxationSteps: [300, 'its multipliers only prune, so rough ones will do'],
    statesPerTurn: [50_000, 'keeps a turn to a few milliseconds'],
    mostTrails: [20_000_000, 'past so many in all, it gives only the bound'],
  },
  primalDual: {
    lookEvery: [20, 'steps between readings of the bound, each as dear as a step'],
    steps: [2000, 'in all; later ones seldom lift the bound by a whole value'],
    outdoneAfter: [300, 'steps after which it has little more to gain'],
    outdoneBy: [1.03, 'it then ends if another bound is this many times its own'],
  },
  packing: {
    passes: [10, 'that enlarge the matching; the first few find nearly all'],
    stepsPerSet: [500, 'of annealing'],
    mostSteps: [20_000_000, 'of annealing'],
    firstTemperature: [0.22, 'in sets'],
    lastTemperature: [0.02, 'in sets'],
    sizePenalty: [0.6, 'what a set of twice the mean size loses, since it leaves fewer values for later cores'],
    mostNeighbours: [50, 'among which a clique is sought, in cubic time'],
  },
  localCores: {
    firstBall: [30, 'values in the first balls'],
    ballGrowth: [1.5, 'the factor from each size to the next'],
    largestForLast: [400, 'the largest balls that are tried for the last core'],
    middle: [0.25, 'the share of a ball in which no other is centred'],
    inside: [0.5, "the share of a penalty's values that puts it in a ball"],
    minimisingConflicts: [1000, 'a call that minimises a core'],
    ballConflicts: [5000, 'a call on a ball; one that runs out gets twice as many'],
    conflictsPerValue: [40, 'up to so many for each of its values'],
    mendAfterBall: [300, 'attempts at a better cover wait for balls of this size'],
    mendWithinGap: [16, 'and for a gap this narrow'],
    largestMeanSet: [50, 'in a denser part one ball is soon the whole, and CaDiCaL does better'],
    firstRestart: [4_000_000, 'work without leading after which the second search starts afresh'],
    restartGrowth: [1.25, 'the factor from each such allowance to the next'],
  },
  tight: {
    leastHeld: [0.9, 'the share of the values in a packing; with fewer, its bound is seldom the optimum'],
    firstConflicts: [2000, 'in the first call'],
    mostConflicts: [100_000, "calls grow long, since each starts CaDiCaL's schedules afresh"],
    stepsPerValue: [2000, 'of the walk, before it is charged double or may end'],
  },
  simd: {
    surePairs: [300, 'values up to which no other method comes near, where all sets are pairs'],
    sureCover: [11, 'likewise for the dense search, in values of a greedy cover'],
    leastMeanSet: [12, 'in smaller sets the linear bound says more than gains do'],
  },
  kernel: {
    containmentWork: [20_000_000, 'list items read in tests of containment, which hubs make quadratic'],
    containmentPerItem: [30, 'and so many more for each item of the input'],
    resolutionWork: [500_000, 'list items in all rounds of resolution, each of which reads its component'],
    resolutionPerItem: [3, 'and so many more for each item of the input'],
    worthLargerSets: [0.5, "a graph's pairs become larger sets only where this share of its values goes"],
    largestClique: [8, 'values in a clique that is eliminated'],
    largestResolvent: [16, 'values; a chain of eliminations would make sets of quadratic size'],
    mostSearched: [200, 'sets of a value that are searched for a pair'],
    grades: [16, 'in a greedy cover, the classes of gain for cost in each doubling'],
  },
  colouring: {
    mostBacktracked: [200, 'vertices; backtracking scans them all at each node, and learns nothing'],
    conflicts: [1000, 'a call; the search resumes, unless the bound has risen'],
    looseColours: [10, "with more beyond the clique's, a refutation needs a small formula"],
    looseClauses: [1_000_000, 'which is one of up to so many clauses'],
    mostClasses: [100_000, 'with more, the hitting set is no easier than the colouring'],
    mostRelaxed: [20_000, 'with more classes, its linear relaxation takes too long'],
    leastDensity: [0.2, 'in a sparser graph the largest independent set is out of reach'],
    descent: [0.92, 'the next size of such a set to ask for, as a share of the largest not refuted'],
    power: [1.5, 'in PartialCol, a vertex weighs 1 more than this power of its waits'],
    near: [2, 'the lower bound is worth a try with an incumbent within this factor of it'],
    mostCells: [50_000_000, 'vertices times colours in TabuCol, at 12 bytes each'],
    tenure: [10, 'a vertex may not go back for a random number of steps below this'],
    tenurePerClashing: [0.6, "and so many more for each that clashes (Galinier and Hao's setting)"],
    apexes: [4, 'vertices tried as a Mycielski apex, which has nearly the most neighbours'],
    allApexesUpTo: [20, 'vertices in a graph so small that all are tried'],
    mycielskiWork: [100, 'neighbours read and edges looked up, for each edge'],
    dominanceWork: [20_000_000, 'the same in all, in the search for dominated vertices'],
  },
  allocationTree: {
    rootSteps: [600, 'subgradient steps at the root'],
    nodeSteps: [40, 'at any other node'],
    leastPace: [0.002, 'below which they have converged'],
    repeat: [0.15, 'the share of its offers lost after which a node is bounded again'],
    polishShare: [0.2, 'the share of the work that polishing may take'],
    polishWork: [1600, 'one polishing may take this much'],
    polishPower: [0.75, 'times the number of offers to this power'],
    mostBytes: [2 ** 27, 'of open nodes, past which the search goes depth first'],
    decided: [0.1, 'a share this near to 0 or 1 counts as decided'],
    plunge: [0.3, 'a child is followed while within this share of the gap from the least bound'],
    overshoot: [0.5, 'below the root, steps aim this share of the gap above the incumbent'],
    keptShare: [0.2, 'rounding keeps an offer with at least this share'],
    leastThreshold: [0.25, 'at an option whose share passes a random threshold, from this'],
    thresholdRange: [0.4, 'up to this much more'],
    earlyOffers: [10_000, 'a root with so many takes seconds, and is rounded on the way'],
    earlyStep: [25, 'at this step, and then at each double'],
    reportEvery: [16, 'nodes between reports of the least bound, which read every open node'],
  },
  lagrangian: {
    freshness: [0.1, "the share of the newest choice in the volume algorithm's averages"],
    firstPace: [0.3, 'the share of the way to its target that a step goes at first'],
    mostPace: [2, 'and at most'],
    paceGrowth: [1.2, 'its factor after a success'],
    paceDecay: [0.7, 'and after some failures'],
    patience: [4, 'that number of failures'],
    aim: [0.3, 'no step aims further above the bound than this share of it'],
    mostProbed: [150, 'options; probing takes a knapsack for each'],
    knapsackSteps: [600, 'past a few hundred, the partial bound is cheaper than it is weak'],
  },
  allocation: {
    neighbourhoodNodes: [100, 'after which a neighbourhood is given up'],
    neighbourhoodSteps: [100, "subgradient steps at its root, from the whole problem's multipliers"],
    mostPatterns: [60_000, 'with more, the hitting set is no easier'],
    patternSteps: [30_000_000, 'nor with more steps to list them'],
    sampledMembers: [24, 'of a larger option, a move looks at a run of so many'],
    sampledOffers: [400, "likewise of an item's offers"],
    heavier: [1.25, 'with prices, the factor for a fault that stays'],
    lighter: [0.6, 'and for all faults once none is left'],
    mostMovers: [12, 'items of one fault that a step looks at'],
    tenure: [3, 'the most steps for which an item stays away from the option that it left'],
    firstWeight: [0.5, 'with prices, a fault first weighs this share of a usual price'],
    idleSwings: [40, 'polishing ends after so many lightenings that change nothing'],
    swingSteps: [2000, "or so many steps on one swing's faults"],
  },
  squeeze: {
    stall: [50, 'steps with no new low in faults before an exchange'],
    sample: [50, 'open options that are looked at'],
    stranded: [1, "what an item's wish for an option counts for, if it has no open one"],
    troubled: [0.3, 'if it is in a fault'],
    content: [0.02, 'and otherwise'],
    noise: [0.2, 'scores vary by this share, so that one exchange is not made over and over'],
  },
  formula: {
    conflicts: [2000, 'a call in bound search, which resumes next turn'],
    neighbourhoodConflicts: [500, 'one that is not easy is not worth finishing'],
    neighbourhoods: [10, 'after each call that stalls, which gives both searches like time'],
    firstLetIn: [0.4, 'the largest share of the unused values that one lets in, at first'],
    leastLetIn: [0.1, 'at least'],
    mostLetIn: [0.8, 'and at most'],
    mostPenalties: [200_000, 'in core-guided search, where every call assumes them all'],
    oracleConflicts: [1000, 'a call that tests a cover'],
    mostDoubts: [5000, 'covers not accepted, after which implicit hitting sets give up'],
  },
  highs: {
    mostColumns: [25_000, 'a larger root takes seconds, and a linear solve cannot be paused'],
    mostRows: [60_000, 'likewise'],
    mostEntries: [400_000, 'likewise'],
  },
  pyramid: {
    leastVariables: [15, "with fewer, clauses learn a constraint's Hall intervals soon enough"],
    conflicts: [300, 'a call; the search resumes next turn'],
  },
  graph: {
    cliquePatience: [8, 'neighbours read since the best clique, for each edge and each member'],
    mostCliquePatience: [30_000_000, 'what takes a tenth of a second'],
    cliqueTenure: [7, 'steps for which a dropped vertex may not be swapped back in'],
    cliqueSwaps: [30, 'in a walk; short walks from many places suit local cliques'],
    matchingWork: [20_000_000, 'values looked at in one matching, which only helps the search'],
  },
  explain: {
    firstConflicts: [400, 'that clauses get for a subset; few, since counting takes the other search none'],
    leastConflicts: [50, 'and at least'],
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
