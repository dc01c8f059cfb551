/** Terms, and the longer kinds of constraint, in their author's words. */
import { loadCondition } from './conditions.js';
import { showCode } from './labels.js';
import { decimalText, listed } from './listing.js';
import type {
  BinPacking,
  Boxes,
  Cardinality,
  Element,
  NoOverlap,
  NValue,
  OfKind,
  Problem,
  Profile,
  Table,
  Tasks,
  WeightedNValue,
} from './problem.js';
import { isConstant, type Operator, type Term } from './term.js';

const INFIX: Partial<Record<Operator, string>> = {
  add: '+',
  sub: '-',
  mul: '*',
  lt: '<',
  le: '<=',
  ge: '>=',
  gt: '>',
  eq: '=',
  ne: '!=',
  and: 'and',
  or: 'or',
  imp: 'implies',
};
const RELATIONS = { eq: 'exactly', le: 'at most', ge: 'at least' };
/** Tightest first. */
const BINDING: readonly (readonly Operator[])[] = [
  ['mul'],
  ['add', 'sub'],
  ['lt', 'le', 'ge', 'gt', 'eq', 'ne'],
  ['and', 'or', 'imp'],
];

export class Words {
  constructor(private readonly problem: Pick<Problem, 'names' | 'labels'>) {}

  nvalue({ type, vars, count: term, except }: NValue): string {
    const relation = { nvalue: 'exactly', atMostNValue: 'at most', atLeastNValue: 'at least' }[type];
    const count = this.term(term);
    const noun = count === '1' ? 'value' : 'different values';
    return `${this.terms(vars)} take ${relation} ${count} ${noun}${this.#except(except)}`;
  }

  weightedNValue({ vars, except, weights, op, count, scale }: WeightedNValue): string {
    const amount = isConstant(count) ? decimalText(count.value, scale) : this.term(count);
    return `${this.term({ op: 'nvalues', args: vars, except, table: weights })} is ${RELATIONS[op]} ${amount}`;
  }

  cardinality({ values, takers, ops, counts }: Cardinality): string {
    const says = (count: Term, i: number): boolean => ops[i] !== 'ge' || !isConstant(count) || count.value > 0;
    const sides = [...ops.keys()].filter((i) => says(counts[i], i));
    const value = (i: number): string => (values[i].length === 0 ? 'a value that none has' : this.#value(values[i][0]));
    const text = listed(sides, (i) => `${value(i)} is taken by ${RELATIONS[ops[i]]} ${this.term(counts[i])}`);
    const vars = [...new Set(takers.flat())];
    return vars.length > 0 ? `of ${this.terms(vars)}: ${text}` : text;
  }

  element({ index, first, items, result, truth, half }: Element): string {
    const text = `item ${this.term(index)} of (${this.terms(items)}), counting from ${first}, is ${this.term(result)}`;
    return truth === undefined ? text : `${text} ${half ? 'if' : 'exactly if'} ${this.term(truth)}`;
  }

  allDifferent({ vars, except }: OfKind<'allDifferent'>): string {
    const text = vars.length === 2 ? `${this.terms(vars, ' and ')} differ` : `${this.terms(vars)} all differ`;
    return text + this.#except(except);
  }

  table({ vars, tuples, allowed }: Table): string {
    const rows = listed(tuples, (row) => `(${listed(row, (v) => (v === '*' ? v : this.#value(v)))})`);
    return `(${this.terms(vars)}) is ${allowed ? 'one' : 'none'} of {${rows}}`;
  }

  tasks({ starts, durations, demands, on }: Tasks & { demands?: readonly Term[]; on?: readonly Term[] }): string {
    const extra = (word: string, term?: Term): string => (term === undefined ? '' : ` ${word} ${this.term(term)}`);
    const task = (start: Term, i: number): string =>
      this.term(start) + extra('for', durations[i]) + extra('using', demands?.[i]) + extra('on', on?.[i]);
    return listed(starts, task);
  }

  noOverlap(constraint: NoOverlap): string {
    return `no two of the tasks (${this.tasks(constraint)}) run at once${constraint.on ? ' on the same value' : ''}`;
  }

  boxes({ origins, lengths }: Boxes): string {
    const box = (corner: readonly Term[], i: number): string =>
      `${this.terms(lengths[i], ' by ')} at (${this.terms(corner)})`;
    return `no two of the boxes (${listed(origins, box)}) overlap`;
  }

  profile(constraint: Profile): string {
    const { names, labels } = this.problem;
    const condition = new Words({ names: [...names, 'the load'], labels }).term(
      loadCondition(constraint, names.length),
    );
    return `under the tasks (${this.tasks(constraint)}), at every time ${condition}`;
  }

  binPacking({ vars, sizes, capacities, scale }: BinPacking): string {
    const amount = (units: number): string => decimalText(units, scale);
    const total = (parts: readonly number[]): string => amount(parts.reduce((sum, part) => sum + part, 0));
    const items = listed(vars, (x, i) => `${this.term(x)} ${amount(sizes[i])}`);
    const room = listed([...capacities], ([value, capacity]) => `${this.#value(value)} holds ${amount(capacity)}`);
    return `the sizes (${items}; ${total(sizes)} in all) fit the capacities (${room}; ${total([...capacities.values()])} in all)`;
  }

  /** `within` is how loosely an operator may bind here without brackets. */
  term(term: Term, within: number = Infinity): string {
    if (typeof term === 'number') return this.problem.names[term];
    if (isConstant(term)) return this.#value(term.value);
    const { op, args } = term;
    if (op === 'lookup') return `cost(${this.terms(args)})`;
    if (op === 'nvalues')
      return `the ${term.table ? 'weight' : 'number'} of the values of (${this.terms(args)}${this.#except(term.except)})`;
    if (op === 'in') return `(${this.term(args[0], 2)} in {${this.terms(args.slice(1))}})`;
    if (!INFIX[op] || (op === 'ne' && args.length > 2)) return `${op}(${this.terms(args)})`;
    if (args.length === 1) return this.term(args[0], within);
    const binding = BINDING.findIndex((level) => level.includes(op));
    const text = listed(args, (arg) => this.term(arg, binding), ` ${INFIX[op]} `);
    return binding < within ? text : `(${text})`;
  }

  terms(terms: readonly Term[], separator?: string): string {
    return listed(terms, (term) => this.term(term), separator);
  }

  #except(values: readonly number[] = []): string {
    return values.length > 0 ? `, not counting ${listed(values, (value) => this.#value(value))}` : '';
  }

  #value(code: number): string {
    return showCode(this.problem.labels, code);
  }
}
