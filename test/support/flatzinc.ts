// Random FlatZinc models, with their solutions from the builtins' definitions.
import { interval } from './brute.js';

const dot = (weights, xs) => xs.reduce((total, x, i) => total + weights[i] * x, 0);
const count = (xs, value) => xs.filter((x) => x === value).length;
const distinct = (xs) => new Set(xs).size === xs.length;
const load = (bins, sizes, bin) =>
  dot(
    sizes,
    bins.map((x) => Number(x === bin)),
  );
const power = (a, b) => (b >= 0 ? a ** b : a === 0 ? undefined : Math.trunc(1 / a ** -b));

/** Whether the nodes that are not their own successors make one cycle. */
export function isCircuit(next, first) {
  const members = interval(first, first + next.length - 1).filter((node) => next[node - first] !== node);
  const walk = [members[0]];
  for (let step = 0; step < members.length; step++) walk.push(next[walk.at(-1) - first]);
  return members.length > 0 && walk.at(-1) === walk[0] && members.every((node) => walk.includes(node));
}

// Arguments: i and b are an integer and a Boolean, I and B arrays of them, n and N fixed integers, P amounts,
// F fixed Booleans, S a set, T rows. All the arrays of one constraint are equally long.

/** The last argument is the value, and has none where the function gives undefined. */
export const FUNCTIONS = {
  int_abs: ['ii', Math.abs],
  int_plus: ['iii', (a, b) => a + b],
  int_times: ['iii', (a, b) => a * b],
  int_div: ['iii', (a, b) => (b === 0 ? undefined : Math.trunc(a / b))],
  int_mod: ['iii', (a, b) => (b === 0 ? undefined : a % b)],
  int_pow: ['iii', power],
  int_pow_fixed: ['ini', power],
  int_min: ['iii', Math.min],
  int_max: ['iii', Math.max],
  array_int_element: ['iNi', (i, xs) => xs[i - 1]],
  array_var_int_element: ['iIi', (i, xs) => xs[i - 1]],
  array_bool_element: ['iFb', (i, xs) => xs[i - 1]],
  array_var_bool_element: ['iBb', (i, xs) => xs[i - 1]],
  bool2int: ['bi', (a) => a],
  bool_not: ['bb', (a) => 1 - a],
  bool_and: ['bbb', (a, b) => a & b],
  bool_or: ['bbb', (a, b) => a | b],
  bool_xor: ['bbb', (a, b) => a ^ b],
  array_bool_and: ['Bb', (xs) => Number(!xs.includes(0))],
  array_bool_or: ['Bb', (xs) => Number(xs.includes(1))],
  bool_lin_eq: ['NBi', dot],
};

/** The first argument is the value. */
export const LEADING = {
  array_int_maximum: ['iI', (xs) => Math.max(...xs)],
  array_int_minimum: ['iI', (xs) => Math.min(...xs)],
  fzn_nvalue: ['iI', (xs) => new Set(xs).size],
};

export const CONDITIONS = {
  int_eq: ['ii', (a, b) => a === b],
  int_ne: ['ii', (a, b) => a !== b],
  int_le: ['ii', (a, b) => a <= b],
  int_lt: ['ii', (a, b) => a < b],
  int_lin_eq: ['NIn', (w, xs, c) => dot(w, xs) === c],
  int_lin_ne: ['NIn', (w, xs, c) => dot(w, xs) !== c],
  int_lin_le: ['NIn', (w, xs, c) => dot(w, xs) <= c],
  set_in: ['iS', (x, set) => set.includes(x)],
  bool_eq: ['bb', (a, b) => a === b],
  bool_le: ['bb', (a, b) => a <= b],
  bool_lt: ['bb', (a, b) => a < b],
  bool_xor: ['bb', (a, b) => a !== b],
  bool_clause: ['BB', (some, others) => some.includes(1) || others.includes(0)],
  bool_lin_le: ['NBn', (w, xs, c) => dot(w, xs) <= c],
  array_bool_xor: ['B', (xs) => count(xs, 1) % 2 === 1],
};

const GLOBALS = {
  fzn_all_different_int: ['I', distinct],
  fzn_alldifferent_except: ['IS', (xs, set) => distinct(xs.filter((x) => !set.includes(x)))],
  fzn_alldifferent_except_0: ['I', (xs) => distinct(xs.filter((x) => x !== 0))],
  fzn_table_int: [
    'IT',
    (xs, rows) => rows.some((_, at) => at % xs.length === 0 && xs.every((x, i) => x === rows[at + i])),
  ],
  fzn_global_cardinality: ['INI', (xs, cover, counts) => cover.every((v, i) => count(xs, v) === counts[i])],
  fzn_global_cardinality_low_up: [
    'INNP',
    (xs, cover, lows, highs) => cover.every((v, i) => count(xs, v) >= lows[i] && count(xs, v) <= highs[i]),
  ],
  fzn_bin_packing: ['pIP', (room, bins, sizes) => bins.every((bin) => load(bins, sizes, bin) <= room)],
  nvalue_bin_packing_capa: [
    'PIPp',
    (rooms, bins, sizes, first) => bins.every((bin) => load(bins, sizes, bin) <= rooms[bin - first]),
  ],
  nvalue_bin_packing_load: [
    'IIPp',
    (loads, bins, sizes, first) =>
      bins.every((bin) => bin - first in loads) && loads.every((total, i) => total === load(bins, sizes, first + i)),
  ],
};

/** Every predicate as a condition on all of its arguments. */
const RELATIONS = [
  ...Object.entries(CONDITIONS),
  ...Object.entries(FUNCTIONS).map(([name, [kinds, f]]) => [
    name,
    [kinds, (...xs) => f(...xs.slice(0, -1)) === xs.at(-1)],
  ]),
  ...Object.entries(LEADING).map(([name, [kinds, f]]) => [name, [kinds, (value, xs) => f(xs) === value]]),
];
const PASSED = /^(array_)?bool_(and|or)$/;
const REIFIABLE = RELATIONS.filter(([name, [kinds]]) => !PASSED.test(name) && kinds !== 'bbb');

/** Decisions, then variables that are defined by those before them, then constraints. `rows` are its solutions. */
export function randomFlatZinc(random) {
  const pick = (items) => items[random.below(items.length)];
  const between = (from, to) => from + random.below(to - from + 1);
  const oneIn = (n) => random.below(n) === 0;
  const variables = [];
  const constraints = [];
  let rows = [{}];

  const fixed = (value, text = JSON.stringify(value)) => ({ text, at: () => value });
  const truth = (value = random.below(2)) => fixed(value, String(value === 1));
  const atom = (isBool) => {
    const fitting = variables.filter((x) => x.isBool === isBool);
    if (fitting.length === 0 || oneIn(8)) return isBool ? truth() : fixed(between(-1, 3));
    const { name } = pick(oneIn(2) ? fitting.slice(-2) : fitting);
    return { text: name, at: (row) => row[name] };
  };
  const array = (length, item) => {
    const items = Array.from({ length }, item);
    return { text: `[${items.map(({ text }) => text)}]`, at: (row) => items.map(({ at }) => at(row)) };
  };
  const set = () => {
    const [low, high] = [between(-1, 2), between(0, 3)];
    const values = interval(-2, 4).filter(() => oneIn(2));
    return oneIn(2) ? fixed(values, `{${values}}`) : fixed(interval(low, high), `${low}..${high}`);
  };
  const argsOf = (kinds, length = between(1, 4)) =>
    [...kinds].map((kind) =>
      ({
        i: () => atom(false),
        b: () => atom(true),
        n: () => fixed(between(-2, 3)),
        p: () => fixed(between(0, 2)),
        I: () => array(length, () => atom(false)),
        B: () => array(length, () => atom(true)),
        N: () => array(length, () => fixed(between(-2, 3))),
        P: () => array(length, () => fixed(between(0, 3))),
        F: () => array(length, () => truth()),
        T: () => array(12 * length, () => fixed(between(0, 2))),
        S: set,
      })[kind](),
    );
  const apply = (f, args, row) => f(...args.map(({ at }) => at(row)));
  const post = (name, args, note = '') =>
    constraints.push(`constraint ${name}(${args.map(({ text }) => text)})${note};`);
  const declare = (isBool, domain, isOutput) => {
    variables.push({ name: `v${variables.length}`, isBool, domain, isOutput });
    return variables.at(-1).name;
  };
  /** Most changes that would leave no solution are not made. */
  const accepts = (left) => (left.length > 0 || oneIn(20)) && (rows = left);

  function define(isBool, valueAt, write) {
    const values = rows.map(valueAt);
    const taken = values.filter((value) => value !== undefined);
    if (taken.length === 0 || taken.some((value) => Math.abs(value) > 2000)) return;
    const [low, high] = [Math.min(...taken), Math.max(...taken)];
    const [from, to] = pick([
      [low, high],
      [low - 1000, high + 1000],
      [low + 1, high + 300],
      [low - 2, pick(taken)],
    ]);
    const listed = [...new Set(taken)].filter(() => !oneIn(4));
    const [domain, allows] = isBool
      ? ['bool', () => true]
      : pick([
          [`${from}..${to}`, (value) => value >= from && value <= to],
          [`${from}..${to}`, (value) => value >= from && value <= to],
          [`{${listed}}`, (value) => listed.includes(value)],
          ['int', () => true],
        ]);
    const name = `v${variables.length}`;
    const extended = rows.map((row, i) => ({ ...row, [name]: values[i] + 0 }));
    if (!accepts(extended.filter((row) => !Number.isNaN(row[name]) && allows(row[name])))) return;
    declare(isBool, domain, oneIn(5));
    write({ text: name }, oneIn(4) ? '' : ` :: defines_var(${oneIn(10) ? pick(variables).name : name})`);
  }
  /** The model's limits are no part of this test. */
  const isModest = (name, args) =>
    !name.includes('pow') || args.slice(0, 2).every(({ text }) => !/^v([3-9]|\d\d)/.test(text));

  const steps = [
    () => {
      const [name, [kinds, f]] = pick(Object.entries(FUNCTIONS));
      const args = argsOf(kinds.slice(0, -1));
      if (isModest(name, args))
        define(
          kinds.endsWith('b'),
          (row) => apply(f, args, row),
          (y, note) => post(name, [...args, y], note),
        );
    },
    () => {
      const [name, [, f]] = pick(Object.entries(LEADING));
      const args = argsOf('I');
      define(
        false,
        (row) => apply(f, args, row),
        (y, note) => post(name, [y, ...args], note),
      );
    },
    () => {
      const [name, [kinds, holds]] = pick(oneIn(3) ? REIFIABLE : Object.entries(CONDITIONS));
      const args = argsOf(kinds);
      if (isModest(name, args))
        define(
          true,
          (row) => Number(apply(holds, args, row)),
          (y, note) => post(`${name}_reif`, [...args, y], note),
        );
    },
    () => {
      const [weights, xs, offset] = argsOf('NIn');
      const scale = pick([1, 1, 100]);
      const scaled = weights.at().map((weight) => scale * weight);
      const write = (y, note) =>
        post('int_lin_eq', [fixed([...scaled, -1]), { text: `${xs.text.slice(0, -1)},${y.text}]` }, offset], note);
      define(false, (row) => dot(scaled, xs.at(row)) - offset.at(), write);
    },
  ];

  for (let i = 0; i < 4; i++) {
    const values = i === 3 ? [0, 1] : pick([interval(0, 2), interval(1, 4), interval(-2, 2), [-1, 1, 3], [2]]);
    const name = declare(i === 3, i === 3 ? 'bool' : `{${values}}`, !oneIn(5));
    rows = rows.flatMap((row) => values.map((value) => ({ ...row, [name]: value })));
  }
  for (let i = between(1, 10); i > 0; i--) pick(steps)();
  for (let i = between(0, 3); i > 0; i--) {
    const isImplied = oneIn(4);
    const [name, [kinds, holds]] = pick(isImplied ? REIFIABLE : oneIn(2) ? RELATIONS : Object.entries(GLOBALS));
    const args = argsOf(kinds);
    const premise = isImplied ? atom(true) : truth(1);
    if (isModest(name, args) && accepts(rows.filter((row) => premise.at(row) === 0 || apply(holds, args, row))))
      post(isImplied ? `${name}_imp` : name, isImplied ? [...args, premise] : args);
  }

  variables[0].isOutput = true;
  const declarations = variables.map((x) => `var ${x.domain}: ${x.name}${x.isOutput ? ' :: output_var' : ''};`);
  const shuffled = constraints.map((line) => [random.below(1000), line]).sort(([a], [b]) => a - b);
  return {
    text: [...declarations, ...shuffled.map(([, line]) => line), ''].join('\n'),
    outputs: variables.filter(({ isOutput }) => isOutput).map(({ name }) => name),
    last: variables.findLast(({ isBool }) => !isBool).name,
    rows,
  };
}
