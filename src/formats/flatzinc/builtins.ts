/** FlatZinc's integer and Boolean builtins as terms. Each also has a `_reif` and an `_imp` form. */
import { NValueError } from '../../base/errors.js';
import { reified } from '../../model/conditions.js';
import { type Domain, isInterval, membersOf } from '../../model/domain.js';
import { type ComparisonOp, type Constraint, type Element, holding, type Linear } from '../../model/problem.js';
import { call, constant, isConstant, type Operator, type Term, weightedSum } from '../../model/term.js';
import { type Argument, FALSE, TRUE } from './argument.js';
import type { Flat } from './flat.js';
import { GLOBALS } from './globals.js';

/** It holds if the guard is true, and the term is true or equals the result. */
interface Relation {
  term: Term;
  result?: Term;
  /** Where a function has no value, its constraint is false. */
  guard?: Term;
}

type Builtin = (...args: Argument[]) => Relation | Linear | Element;

const not = (term: Term): Term => call('not', [term]);
const all = (terms: readonly Term[]): Term => (terms.length > 0 ? call('and', terms) : TRUE);
const any = (terms: readonly Term[]): Term => (terms.length > 0 ? call('or', terms) : FALSE);
const nonZero = (term: Term): Term => call('ne', [term, constant(0)]);

function isIn(atom: Term, set: Domain): Term {
  if (!isInterval(set)) return call('in', [atom, ...membersOf(set).map(constant)]);
  const [low, high] = [constant(set.min), constant(set.max)];
  return set.size === 1 ? call('eq', [atom, low]) : all([call('le', [low, atom]), call('le', [atom, high])]);
}

const onInts =
  (op: Operator): Builtin =>
  (a, b) => ({ term: call(op, [a.int, b.int]) });

const onBools =
  (op: Operator): Builtin =>
  (a, b) => ({ term: call(op, [a.bool, b.bool]) });

const arithmetic =
  (op: Operator, guardOf?: (a: Term, b: Term) => Term): Builtin =>
  (a, b, c) => ({ term: call(op, [a.int, b.int]), result: c.int, guard: guardOf?.(a.int, b.int) });

function sum(given: Argument, vars: readonly Term[]): { vars: readonly Term[]; weights: readonly number[] } {
  const weights = given.numbers;
  return weights.length === vars.length
    ? { vars, weights }
    : given.fail(`as long as the next, which has ${vars.length} items`);
}

const linear =
  (op: ComparisonOp, type: 'ints' | 'bools' = 'ints'): Builtin =>
  (weights, terms, limit) => ({ type: 'linear', ...sum(weights, terms[type]), op, right: limit.int });

const extreme =
  (op: Operator): Builtin =>
  (result, array) => {
    const { ints } = array;
    return ints.length > 0 ? { term: call(op, ints), result: result.int } : { term: FALSE };
  };

const element =
  (type: 'int' | 'bool'): Builtin =>
  (position, array, value) => {
    const [index, result, items] = [position.int, value[type], array.items(type)];
    return items.length > 0 ? { type: 'element', index, first: 1, items, result } : { term: FALSE };
  };

/** A negative power is 1 div the positive one, so that of 0 has no value. */
const power = arithmetic('pow', (base, exponent) => any([nonZero(base), call('le', [constant(0), exponent])]));

const BUILTINS: Record<string, Builtin> = {
  int_eq: onInts('eq'),
  int_ne: onInts('ne'),
  int_le: onInts('le'),
  int_lt: onInts('lt'),
  int_ge: (a, b) => onInts('le')(b, a),
  int_gt: (a, b) => onInts('lt')(b, a),
  int_lin_eq: linear('eq'),
  int_lin_ne: linear('ne'),
  int_lin_le: linear('le'),
  int_lin_lt: linear('lt'),
  int_abs: (a, b) => ({ term: call('abs', [a.int]), result: b.int }),
  int_negate: (a, b) => ({ term: call('neg', [a.int]), result: b.int }),
  int_plus: arithmetic('add'),
  int_minus: arithmetic('sub'),
  int_times: (a, b, c) =>
    a.int === b.int ? { term: call('sqr', [a.int]), result: c.int } : arithmetic('mul')(a, b, c),
  int_div: arithmetic('div', (_, divisor) => nonZero(divisor)),
  int_mod: arithmetic('mod', (_, divisor) => nonZero(divisor)),
  int_pow: power,
  int_pow_fixed: power,
  int_min: arithmetic('min'),
  int_max: arithmetic('max'),
  array_int_minimum: extreme('min'),
  array_int_maximum: extreme('max'),
  array_int_element: element('int'),
  array_var_int_element: element('int'),
  array_var_int_element_nonshifted: element('int'),
  array_bool_element: element('bool'),
  array_var_bool_element: element('bool'),
  array_var_bool_element_nonshifted: element('bool'),
  set_in: (x, set) => ({ term: isIn(x.int, set.set) }),
  bool2int: (a, b) => ({ term: a.bool, result: b.int }),
  bool_not: (a, b) => ({ term: not(a.bool), result: b.bool }),
  bool_eq: onBools('eq'),
  bool_ne: onBools('xor'),
  bool_le: (a, b) => ({ term: any([not(a.bool), b.bool]) }),
  bool_lt: (a, b) => ({ term: all([not(a.bool), b.bool]) }),
  bool_and: onBools('and'),
  bool_or: onBools('or'),
  bool_xor: onBools('xor'),
  bool_clause: (some, others) => ({ term: any([...some.bools, ...others.bools.map(not)]) }),
  array_bool_and: (array) => ({ term: all(array.bools) }),
  array_bool_or: (array) => ({ term: any(array.bools) }),
  array_bool_xor: ({ bools }) => ({ term: bools.length > 0 ? call('xor', bools) : FALSE }),
  bool_lin_eq(given, terms, total) {
    const { vars, weights } = sum(given, terms.bools);
    return { term: weightedSum(vars, weights.map(constant)), result: total.int };
  },
  bool_lin_ne: linear('ne', 'bools'),
  bool_lin_le: linear('le', 'bools'),
  fzn_nvalue: (count, array) => {
    const vars = array.variables();
    return { term: vars.length > 0 ? call('nvalues', vars) : constant(0), result: count.int };
  },
};

/** With one more argument, these are reified without a suffix. */
const GATES: ReadonlySet<string> = new Set(['bool_and', 'bool_or', 'bool_xor', 'array_bool_and', 'array_bool_or']);

function checkArity(args: readonly Argument[], wanted: number): void {
  if (args.length !== wanted) throw new NValueError('input', `expected ${wanted} arguments, found ${args.length}`);
}

function unknown(kind: string): NValueError {
  if (/(^|_)float(_|$)|2float/.test(kind)) return new NValueError('unsupported', 'floats are not supported');
  return new NValueError('unsupported', 'this predicate is not supported; compile the model with minizinc/nvalue.msc');
}

/** What one constraint item says. */
export function readConstraint(flat: Flat, kind: string, args: readonly Argument[]): Constraint[] {
  if (Object.hasOwn(GLOBALS, kind)) {
    const global = GLOBALS[kind];
    checkArity(args, global.length - 1);
    return global(flat, ...args);
  }
  const half = kind.endsWith('_imp');
  const name = kind.replace(/_(reif|imp)$/, '');
  if (!Object.hasOwn(BUILTINS, name)) throw unknown(kind);
  const builtin = BUILTINS[name];
  const isReified = name !== kind || (GATES.has(name) && args.length > builtin.length);
  checkArity(args, builtin.length + Number(isReified));
  const truth = isReified ? args.at(-1)!.bool : TRUE;
  const isPlain = isConstant(truth) && truth.value === 1;
  if (name === 'set_in' && isPlain) {
    flat.restrict(args[0].int, args[1].set);
    return [];
  }
  if (name === 'set_in' && !isInterval(args[1].set)) flat.spend(args[1].set.size);
  const relation = builtin(...args);
  if ('type' in relation) return [isPlain ? relation : { ...relation, truth, half }];
  const { term, result, guard } = relation;
  const guards = guard === undefined ? [] : [guard];
  if (isPlain)
    return [...guards.map(holding), result === undefined ? holding(term) : { type: 'equation', result, term }];
  const claim = result === undefined ? term : call('eq', [result, term]);
  const whole = guard === undefined ? claim : all([guard, claim]);
  return [half ? holding(reified(whole, { truth, half })) : { type: 'equation', result: truth, term: whole }];
}
