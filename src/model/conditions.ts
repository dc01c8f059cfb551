/** The kinds of constraint that one condition says in full, each as that condition. */
import type { Cardinality, Element, Linear, OfKind, Profile, Reified, WeightedNValue } from './problem.js';
import { call, constant, isConstant, type Term, weightedSum } from './term.js';

export function reified(condition: Term, { truth, half }: Reified): Term {
  if (truth === undefined) return condition;
  return half ? call('or', [call('not', [truth]), condition]) : call('eq', [truth, condition]);
}

export function equationCondition({ result, term }: OfKind<'equation'>): Term {
  return call('eq', [result, term]);
}

export function linearCondition(linear: Linear): Term {
  const { vars, weights, op, right } = linear;
  return reified(call(op, [weightedSum(vars, weights?.map(constant)), right]), linear);
}

export function elementCondition(element: Element): Term {
  const { index, first, items, result, truth } = element;
  const place = isConstant(index) ? constant(index.value - first) : call('add', [index, constant(-first)]);
  const picks = call('eq', [call('element', [first === 0 ? index : place, ...items]), result]);
  if (truth === undefined) return picks;
  const inRange = [call('le', [constant(first), index]), call('le', [index, constant(first + items.length - 1)])];
  return reified(call('and', [...inRange, picks]), element);
}

export function weightedCondition({ vars, except, weights, op, count, scale }: WeightedNValue): Term {
  const limit = isConstant(count) || scale === 1 ? count : call('mul', [constant(scale), count]);
  return call(op, [{ op: 'nvalues', args: vars, except, table: weights }, limit]);
}

export function cardinalityCondition({ values, takers, ops, counts }: Cardinality): Term {
  const taken = (i: number): Term => weightedSum(takers[i].map((x, j) => call('eq', [x, constant(values[i][j])])));
  const sides = ops.map((op, i) => call(op, [taken(i), counts[i]]));
  return sides.length > 0 ? call('and', sides) : constant(1);
}

/** That a load meets the profile's condition. */
export function loadCondition({ op, operands, negated }: Profile, load: Term): Term {
  const met =
    op === 'between'
      ? call('and', [call('ge', [load, operands[0]]), call('le', [load, operands[1]])])
      : call(op, [load, ...operands]);
  return negated ? call('not', [met]) : met;
}
