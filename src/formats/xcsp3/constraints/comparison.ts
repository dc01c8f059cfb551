/** Constraints that compare the items of a list, or whole lists. */
import { type Constraint, holding } from '../../../model/problem.js';
import { call, constant, type Term } from '../../../model/term.js';
import { checkNumber } from '../../../model/typing.js';
import type { Comparison } from '../condition.js';
import type { TextReader } from '../text.js';
import { child, childrenNamed, type Element, needChild, oneOf, refuse } from '../xml.js';
import { allOf, anyOf, type Family, is, listIn, neighbours, pairCount, pairsOf, valuesAmong } from './parts.js';

const CASES: Record<string, Comparison> = {
  increasing: 'le',
  strictlyIncreasing: 'lt',
  decreasing: 'ge',
  strictlyDecreasing: 'gt',
};

const columnsOf = (rows: Term[][]): Term[][] => rows[0].map((_, j) => rows.map((row) => row[j]));

function orderIn(element: Element): Comparison {
  if (element.attributes.case && !child(element, 'operator')) return CASES[element.attributes.case];
  if (element.attributes.case) refuse(element, 'expected either "case" or <operator>');
  const operator = needChild(element, 'operator');
  const name = operator.text.trim();
  return /^(lt|le|ge|gt)$/.test(name) ? (name as Comparison) : refuse(operator, 'expected lt, le, ge or gt');
}

function listsIn(element: Element, text: TextReader): Term[][] {
  const lists = childrenNamed(element, 'list').map((list) => text.list(list));
  return lists.every(({ length }) => length === lists[0].length)
    ? lists
    : refuse(element, 'the lists differ in length');
}

/** Two lists that are equal are both excepted or neither is, so one of each pair is asked. */
function differentLists(element: Element, text: TextReader): Constraint[] {
  const lists = listsIn(element, text);
  const width = lists[0].length;
  const except = child(element, 'except');
  const tuples = except ? text.tuples(except, width) : [];
  text.reserve(element, pairCount(lists) * Math.max(width, 1) * (1 + tuples.length));
  const rows = lists.map((list) => ({
    list,
    excuses: tuples.map((tuple) => allOf(tuple.flatMap((value, i) => (value === '*' ? [] : [is(list[i], value)])))),
  }));
  return pairsOf(rows).map(([a, b]) =>
    holding(anyOf([...a.list.map((term, i) => call('ne', [term, b.list[i]])), ...a.excuses])),
  );
}

export const COMPARISON: Family = {
  allDifferent(element, text) {
    // Excepted tuples tell a lone list among lists from a list of items.
    const fewestLists = child(element, 'except')?.text.includes('(') ? 1 : 2;
    if (childrenNamed(element, 'list').length >= fewestLists && !child(element, 'matrix'))
      return differentLists(element, text);
    const except = text.integers(child(element, 'except'));
    const scope = element.children.length === 0 ? element : oneOf(element, 'list', 'matrix');
    const rows = scope.name === 'matrix' ? text.matrix(scope) : [text.list(scope)];
    return [...rows, ...(scope.name === 'matrix' ? columnsOf(rows) : [])].map((vars) => ({
      type: 'allDifferent',
      vars,
      except,
    }));
  },

  allEqual(element, text) {
    const vars = listIn(element, text);
    const except = text.integers(child(element, 'except'));
    // As in XCSP3's checker, some item must have a value that is not excepted.
    if (except.length > 0) return [{ type: 'nvalue', vars, except, count: constant(1) }];
    return neighbours(vars).map((pair) => holding(call('eq', pair)));
  },

  ordered(element, text) {
    const terms = listIn(element, text);
    const lengths = child(element, 'lengths');
    const gaps = lengths && text.matching(lengths, terms.length - 1);
    const op = orderIn(element);
    return neighbours(terms).map(([a, b], i) => holding(call(op, [gaps ? call('add', [a, gaps[i]]) : a, b])));
  },

  lex(element, text) {
    const op = orderIn(element);
    const matrix = child(element, 'matrix');
    const lists = listsIn(element, text);
    if (matrix ? lists.length > 0 : lists.length === 0) refuse(element, 'expected either lists or a <matrix>');
    const rows = matrix ? text.matrix(matrix) : lists;
    return [...neighbours(rows), ...(matrix ? neighbours(columnsOf(rows)) : [])].map(([a, b]) => {
      const notAfter: Term = call('lex', op === 'le' || op === 'gt' ? [...a, ...b] : [...b, ...a]);
      return holding(op === 'le' || op === 'ge' ? notAfter : call('not', [notAfter]));
    });
  },

  /** Mark with 1 where a value is taken. One value precedes another exactly if its marks are no less in lex order. */
  precedence(element, text) {
    const terms = listIn(element, text);
    const given = child(element, 'values');
    const values = given ? text.integers(given) : valuesAmong(element, terms, text);
    if (!given && terms.length > 0) text.in(element, () => checkNumber(call('max', terms), text.variables));
    text.reserve(element, values.length * Math.max(terms.length, 1));
    const marks = values.map((value) => terms.map((term) => is(term, value)));
    const chain = terms.length > 0 ? neighbours(marks).map(([a, b]) => call('lex', [...b, ...a])) : [];
    const covered = given?.attributes.covered === 'true' ? marks.slice(-1).map(anyOf) : [];
    return [...chain, ...covered].map(holding);
  },
};
