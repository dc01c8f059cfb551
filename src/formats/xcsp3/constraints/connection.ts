/** Constraints that tie values to positions in a list. */
import { type Constraint, holding } from '../../../model/problem.js';
import { call, constant, type Term, weightedSum } from '../../../model/term.js';
import { comparedWith, type Condition } from '../condition.js';
import { type Cell, isPresent, type TextReader } from '../text.js';
import { child, childOrSelf, childrenNamed, type Element, needChild, oneOf, refuse } from '../xml.js';
import {
  allOf,
  anyOf,
  boundsOf,
  conditionIn,
  type Family,
  filled,
  is,
  isIndex,
  plus,
  type Reader,
  startOf,
} from './parts.js';

interface Indexed {
  terms: Term[];
  start: number;
}

function indexed(list: Element, text: TextReader, start: number = startOf(list)): Indexed {
  const terms = text.cells(list);
  if (!terms.every(isPresent)) refuse(list, ' over an array with holes is not supported here', 'unsupported');
  return { terms, start };
}

/** A hole keeps its place, with a stand-in that `avoided` keeps from being picked. */
function pick(index: Term, start: number, cells: readonly Cell[]): Term {
  const standIn = cells.find(isPresent) ?? constant(0);
  return call('element', [plus(index, -start), ...cells.map((cell) => cell ?? standIn)]);
}

function avoided(index: Term, start: number, cells: readonly Cell[]): Term[] {
  const holes = cells.flatMap((cell, i) => (isPresent(cell) ? [] : [constant(start + i)]));
  return holes.length > 0 ? [call('not', [call('in', [index, ...holes])])] : [];
}

function inMatrix(matrix: Element, index: Element, { on }: Condition, text: TextReader): Term[] {
  if ((index.attributes.rank ?? 'any') !== 'any')
    refuse(index, ' with a rank is not supported for a matrix', 'unsupported');
  const [row, column] = text.matching(index, 2);
  const [top, left] = [startOf(matrix, 'startRowIndex'), startOf(matrix, 'startColIndex')];
  const rows = text.grid(matrix);
  const picks = rows.map((cells) => pick(column, left, cells));
  return [
    on(pick(row, top, picks)),
    ...rows.flatMap((cells, i) => avoided(column, left, cells).map((term) => call('imp', [is(row, top + i), term]))),
  ];
}

function inList(
  list: Element,
  index: Element | undefined,
  { on, comparison }: Condition,
  text: TextReader,
): Constraint[] {
  const cells = filled(list, text.cells(list));
  if (!index) return [holding(anyOf(cells.filter(isPresent).map(on)))];
  const [chosen, start, { rank = 'any' }] = [text.one(index), startOf(list), index.attributes];
  if (comparison?.op === 'eq' && rank === 'any' && cells.every(isPresent))
    return [{ type: 'element', index: chosen, first: start, items: cells, result: comparison.operand }];
  const ranked = (cell: Cell, i: number): Term[] =>
    rank === 'any' || !isPresent(cell)
      ? []
      : [call('imp', [on(cell), call(rank === 'first' ? 'le' : 'ge', [chosen, constant(start + i)])])];
  return [on(pick(chosen, start, cells)), ...avoided(chosen, start, cells), ...cells.flatMap(ranked)].map(holding);
}

/** That the position of a least or a largest item meets the condition. `rank` says which, where several tie. */
function extremeAt(op: 'min' | 'max', list: Element, { on }: Condition, text: TextReader, rank?: string): Term {
  const { terms, start } = indexed(list, text);
  const [weak, strict] = op === 'min' ? (['le', 'lt'] as const) : (['ge', 'gt'] as const);
  text.reserve(list, filled(list, terms).length ** 2);
  const beats = (i: number, j: number): Term =>
    call((rank === 'first' && j < i) || (rank === 'last' && j > i) ? strict : weak, [terms[i], terms[j]]);
  return anyOf(
    terms.map((_, i) => allOf([on(constant(start + i)), ...terms.flatMap((_, j) => (j === i ? [] : [beats(i, j)]))])),
  );
}

const extremum =
  (op: 'min' | 'max'): Reader =>
  (element, text) => {
    const list = childOrSelf(element, 'list');
    const index = child(element, 'index');
    const terms = index ? [extremeAt(op, list, comparedWith('eq', text.one(index)), text, index.attributes.rank)] : [];
    if (!index || child(element, 'condition'))
      terms.push(conditionIn(element, text).on(call(op, filled(element, text.list(list)))));
    return terms.map(holding);
  };

const extremumArg =
  (op: 'min' | 'max'): Reader =>
  (element, text) => [
    holding(extremeAt(op, needChild(element, 'list'), conditionIn(element, text), text, element.attributes.rank)),
  ];

/** Where the lists are equally long, one direction implies the other, and saying both propagates more. */
function inverse(element: Element, xs: Indexed, ys: Indexed, text: TextReader): Constraint[] {
  const op = xs.terms.length === ys.terms.length ? 'iff' : 'imp';
  text.reserve(element, 3 * xs.terms.length * ys.terms.length);
  return xs.terms.map((x, i) => {
    const links = ys.terms.map((y, j) => call(op, [is(x, ys.start + j), is(y, xs.start + i)]));
    return holding(allOf([isIndex(x, ys.start, ys.terms.length), ...links]));
  });
}

export const CONNECTION: Family = {
  minimum: extremum('min'),
  maximum: extremum('max'),
  minimumArg: extremumArg('min'),
  maximumArg: extremumArg('max'),

  element(element, text) {
    const scope = oneOf(element, 'list', 'matrix');
    const target = oneOf(element, 'value', 'condition');
    const condition = target.name === 'value' ? comparedWith('eq', text.one(target)) : text.condition(target);
    if (scope.name === 'matrix') return inMatrix(scope, needChild(element, 'index'), condition, text).map(holding);
    return inList(scope, child(element, 'index'), condition, text);
  },

  channel(element, text) {
    const lists = element.children.length === 0 ? [element] : childrenNamed(element, 'list');
    const value = child(element, 'value');
    if (lists.length === 0 || lists.length > (value ? 1 : 2))
      refuse(element, 'expected one <list>, two, or a <list> and a <value>');
    const [xs, ys = xs] = lists.map((list) => indexed(list, text));
    if (!value) return inverse(element, xs, ys, text);
    const position = text.one(value);
    const links = xs.terms.map((x, i) => call('iff', [is(x, 1), is(position, xs.start + i)]));
    return [holding(allOf([isIndex(position, xs.start, xs.terms.length), ...links]))];
  },

  circuit(element, text) {
    const list = childOrSelf(element, 'list');
    // PyCSP3 puts the attribute on <circuit> itself.
    const { terms, start } = indexed(list, text, startOf('startIndex' in list.attributes ? list : element));
    const vars = filled(list, terms).map((term) => plus(term, -start));
    for (const term of vars) boundsOf(list, term, text);
    const size = child(element, 'size');
    const members = weightedSum(terms.map((term, i) => call('ne', [term, constant(start + i)])));
    return [{ type: 'circuit', vars }, ...(size ? [holding(call('eq', [members, text.one(size)]))] : [])];
  },
};
