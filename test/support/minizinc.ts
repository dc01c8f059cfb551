// MiniZinc models that reach every file of minizinc/lib, for the tests of each MiniZinc release.
import { expect } from 'vitest';
import { product } from './brute.js';

export function solutions({ stdout, stderr = '' }) {
  expect(stdout, stderr).toMatch(/^==========$/m);
  return stdout.split('----------\n').slice(0, -1).sort();
}

/** One model that takes each of its cases in turn, since MiniZinc needs half a second to start. */
const eachOf = (declarations, cases) => `${declarations} var 1..${cases.length}: k;
  ${cases.map((text, i) => `constraint k = ${i + 1} -> (${text});`).join('\n')}`;

export const X = 'array[0..2] of var 0..3: x;';
export const GLOBALS = [
  'nvalue(x[0], x)',
  'all_different([x[i] + i | i in 0..2])',
  'all_different_except(x, {1, 3})',
  'all_different_except_0(x)',
  'table(array1d(x), [| 0, 1, 2 | 3, 3, 1 | 2, 9, 0 | 1, 1, 1 |])',
  'global_cardinality(x, [1, 2], [x[0], 1])',
  'global_cardinality(x, [1, 2], [0, 1], [1, 2])',
  'global_cardinality_closed(x, [1, 2, 0], [x[0], 1, x[1]])',
  'global_cardinality_closed(x, [1, 2], [0, 1], [1, 2])',
  'bin_packing(4, array1d(x), [2, 3, 2])',
  'bin_packing_capa(array1d(0..2, [2, 5, 3]), array1d(x), [2, 3, 2])',
  'bin_packing_load(array1d(0..1, [x[0] + 1, x[1] + 2]), array1d(x), [1, 2, 1])',
  'cumulative(x, array1d(0..2, [2, x[0], 1]), array1d(0..2, [1, 2, x[1]]), 3)',
  'disjunctive(x, array1d(0..2, [2, x[0], 1]))',
  'disjunctive_strict(x, array1d(0..2, [2, x[0], 1]))',
];

const reified = (form) => eachOf(`${X} var bool: b;`, GLOBALS.map(form));

/** Gecode has their solutions. */
export const MODELS = {
  'the one subcircuit of one node': 'array[2..2] of var 1..3: x; constraint subcircuit(x);',
  'each global reified': reified((global) => `b <-> ${global}`),
  'each global implied': reified((global) => `b -> ${global}`),
  'each global denied': reified((global) => `b \\/ not ${global}`),
  'functions that may have no value': eachOf('var -2..3: x; var -2..2: y; var bool: b;', [
    'b <-> x div y = -1',
    'b <-> x mod y < 0',
    'b <-> [4, 5, 6][x] > 4 + y',
    'b <-> [x, y, 1][y] = 1',
    'b <-> [| 1, 2 | 3, 0 |][x, y] < 2',
    'b <-> [| x, 2 | 3, y |][x, y] < 2',
    'b <-> pow(x, 3) > abs(y) * max([x, y, 1])',
    'b <-> (min([x, y, 1]) = 0 \\/ x = 2 \\/ not (y > x))',
    'b xor (if x < y then x else y * y endif in {-2, 1})',
  ]),
  'sets, options and enums': `enum E = {A, B, C}; var set of E: s; var set of E: t; var E: e; var opt 1..2: o;
    constraint card(s union t) = 2 /\\ e in s /\\ not (t subset s) /\\ (occurs(o) -> A in t);`,
  'outputs that hide a variable':
    'var 1..3: x; var 1..3: y; var 1..2: n; constraint nvalue(n, [x, y]); output ["\\([n, x])\\n"];',
  'Boolean tables': 'array[1..2] of var bool: p; constraint table(p, [| true, false | false, false |]);',
  'globals that MiniZinc decomposes': `array[1..3] of var 1..3: x; array[1..3] of var 1..3: y; var 0..3: n;
    constraint inverse(x, y) /\\ lex_lesseq(x, y) /\\ count(x, 2, n) /\\ cumulative(x, [1, 2, 1], [1, 1, 2], 3);
    constraint regular(y, 2, 3, [| 1, 2, 1 | 2, 2, 2 |], 1, {2}) /\\ diffn(x, y, [1, 1, 1], [1, 1, 1]);
    constraint value_precede(1, 3, x) /\\ arg_max(y) > 1 /\\ among(y, {1, 2}) > n;`,
};

const BITS = [false, true];
const shown = (items) => `[${items.join(', ')}]`;
const isOdd = (bits) => bits.filter(Boolean).length % 2 === 1;

/** The conditions' truth for each assignment of the Booleans p, q, r and s. */
function truthTable(name, declarations, conditions) {
  const text = `var bool: p; var bool: q; var bool: r; var bool: s; ${declarations}
    array[1..${conditions.length}] of var bool: b;
    ${conditions.map(([condition], i) => `constraint b[${i + 1}] <-> ${condition};`).join('\n')}
    output ["\\([p, q, r, s]) \\(b)\\n"];`;
  const rowOf = (bits) => `${shown(bits)} ${shown(conditions.map(([, holds]) => holds(...bits)))}\n`;
  return { name, text, rows: product([BITS, BITS, BITS, BITS]).map(rowOf).sort() };
}

/** Each as its digits in order, which compare as FlatZinc's sets do. */
const SETS = Object.entries({
  '{}': () => '',
  '{2}': () => '2',
  none: () => '',
  emptied: () => '',
  '(low intersect {7})': () => '',
  low: (p, q) => (p ? '1' : '') + (q ? '2' : ''),
  high: (p, q, r, s) => (r ? '2' : '') + (s ? '3' : ''),
});
const ORDERS = Object.entries({
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
});

/** Gecode or the standard library refuses these, or reads them otherwise. */
export const BY_DEFINITION = [
  truthTable('xorall and iffall', '', [
    ['xorall([p, q, r])', (p, q, r) => isOdd([p, q, r])],
    ['(xorall([p, q, s]) -> iffall([q, r, s]))', (p, q, r, s) => !isOdd([p, q, s]) || !isOdd([q, r, s])],
  ]),
  truthTable(
    'tables that are reified, wide or empty',
    `array[1..0] of var 1..2: x; array[1..0] of var bool: y;
    constraint table(x, array2d(1..2, 1..0, [])) /\\ table(y, array2d(1..2, 1..0, []));`,
    [
      ['table([p, q], [| true, false | false, false |])', (p, q) => !q],
      ['table([p + 1, q, r, s, p, q], [| 2, 0, 0, 1, 1, 0 |])', (p, q, r, s) => p && !q && !r && s],
      ['table([p + 1, q], array2d(1..0, 1..2, []))', () => false],
      ['table(x, array2d(1..3, 1..0, []))', () => true],
      ['table(x, array2d(1..0, 1..0, []))', () => false],
    ],
  ),
  truthTable(
    'empty arrays',
    `array[1..0] of var set of 1..3: sets; array[1..0] of var 1..2: x;
    constraint all_different(x) /\\ all_different_except_0(x) /\\ circuit(x) /\\ subcircuit(x);
    constraint global_cardinality(x, [1], [0], [1]);`,
    [['nvalue(p + q, x)', (p, q) => !p && !q]],
  ),
  truthTable(
    'the order of sets, empty ones included',
    `var set of 1..2: low; var set of 2..3: high; var set of {}: none; var set of 1..2: emptied; constraint emptied = {};
    constraint (p <-> 1 in low) /\\ (q <-> 2 in low) /\\ (r <-> 2 in high) /\\ (s <-> 3 in high);`,
    product([SETS, ORDERS, SETS, BITS]).map(([[a, left], [sign, holds], [b, right], denied]) => [
      `${denied ? 'not ' : ''}(${a} ${sign} ${b})`,
      (...bits) => holds(left(...bits), right(...bits)) !== denied,
    ]),
  ),
];
