/** Constraints on sums and counts. */
import { quote } from '../../../base/errors.js';
import { parseSpan } from '../../../model/domain.js';
import { type Cardinality, holding, type NValue } from '../../../model/problem.js';
import { call, constant, type Constant, isConstant, type Term, weightedSum } from '../../../model/term.js';
import type { Comparison } from '../condition.js';
import { isPresent } from '../text.js';
import { bad } from '../variables.js';
import { child, needChild, refuse } from '../xml.js';
import { allOf, conditionIn, type Family, listIn, mayBe, plus } from './parts.js';

const NVALUE: Partial<Record<Comparison, [NValue['type'], number]>> = {
  eq: ['nvalue', 0],
  le: ['atMostNValue', 0],
  lt: ['atMostNValue', -1],
  ge: ['atLeastNValue', 0],
  gt: ['atLeastNValue', 1],
};

function limitsIn(count: Term | string): { op: 'eq' | 'ge' | 'le'; count: Term }[] {
  if (typeof count !== 'string') return [{ op: 'eq', count }];
  const [least, most] = parseSpan(count) ?? bad(`expected an integer, a range or a variable, found ${quote(count)}`);
  return [
    { op: 'ge', count: constant(least) },
    { op: 'le', count: constant(most) },
  ];
}

export const COUNTING: Family = {
  sum(element, text) {
    const terms = listIn(element, text);
    const coeffs = child(element, 'coeffs');
    return [holding(conditionIn(element, text).on(weightedSum(terms, coeffs && text.matching(coeffs, terms.length))))];
  },

  count(element, text) {
    const terms = listIn(element, text);
    const values = text.list(needChild(element, 'values'));
    text.in(element, () => text.count(terms.length * values.length));
    return [holding(conditionIn(element, text).on(weightedSum(terms.map((term) => call('in', [term, ...values])))))];
  },

  nValues(element, text) {
    const vars = listIn(element, text);
    const except = text.integers(child(element, 'except'));
    const { comparison, on } = conditionIn(element, text);
    const [type, shift] = (comparison && NVALUE[comparison.op]) ?? [];
    return [
      type
        ? { type, vars, except, count: plus(comparison!.operand, shift!) }
        : holding(on({ op: 'nvalues', args: vars, except })),
    ];
  },

  cardinality(element, text) {
    const terms = listIn(element, text);
    const [listed, occurs] = [needChild(element, 'values'), needChild(element, 'occurs')];
    const values = text.list(listed);
    const counts = text.items(occurs).filter(isPresent);
    if (counts.length !== values.length) refuse(occurs, `expected ${values.length} items, found ${counts.length}`);
    text.reserve(element, terms.length * values.length);
    const sides = values.flatMap((value, j) => {
      const takers = terms.filter((term) => !isConstant(value) || mayBe(term, value.value, text));
      return text.in(occurs, () => limitsIn(counts[j])).map((limit) => ({ value, takers, ...limit }));
    });
    const closure = listed.attributes.closed === 'true' ? terms.map((term) => call('in', [term, ...values])) : [];
    if (!values.every(isConstant)) {
      const conditions = sides.map(({ value, takers, op, count }) =>
        call(op, [weightedSum(takers.map((term) => call('eq', [term, value]))), count]),
      );
      return [allOf(conditions), ...closure].map(holding);
    }
    const cardinality: Cardinality = {
      type: 'cardinality',
      values: sides.map(({ value, takers }) => takers.map(() => (value as Constant).value)),
      takers: sides.map(({ takers }) => takers),
      ops: sides.map(({ op }) => op),
      counts: sides.map(({ count }) => count),
    };
    return [cardinality, ...closure.map(holding)];
  },
};
