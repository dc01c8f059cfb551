/** A set of constraints that clash, in words, with the domains of their variables. */
import { grouped } from '../base/errors.js';
import { scopeOf } from '../model/cover.js';
import { type Domain, keyOf, type Span, spansOf } from '../model/domain.js';
import { isLabel, showCode } from '../model/labels.js';
import { type BinPacking, type Constraint, type Problem, range } from '../model/problem.js';
import { call, type Call, isCall, isConstant, type Operator, type Term, variablesOf } from '../model/term.js';
import { decimalText, listed } from '../model/listing.js';

/** Constraints, and lines of domains, that are spelled out: about a screen of each. */
const MOST_LINES = 50;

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
const RELATIONS: Partial<Record<Operator, string>> = { eq: 'exactly', le: 'at most', ge: 'at least' };
/** Tightest first. */
const BINDING: readonly (readonly Operator[])[] = [
  ['mul'],
  ['add', 'sub'],
  ['lt', 'le', 'ge', 'gt', 'eq', 'ne'],
  ['and', 'or', 'imp'],
];

/** `bounds` are those on the objective, in words; empty if the clash does not rest on any. */
export function conflictInWords(
  problem: Problem,
  conflict: readonly number[],
  minimal: boolean,
  bounds: string,
): string[] {
  if (conflict.length === 0) {
    const asked = bounds ? `an objective of ${bounds}` : 'the objective to have a value';
    return [`No constraint is at fault: the domains alone do not allow ${asked}.`];
  }
  const subject =
    conflict.length === 1
      ? 'This constraint cannot hold'
      : `These ${grouped(conflict.length)} constraints cannot hold together`;
  const spelled = conflict.slice(0, MOST_LINES).map((index) => problem.constraints[index]);
  const words = new Words(problem);
  const domains = domainLines(problem, spelled);
  return [
    ...(minimal ? [] : ['Stopped early: this is the smallest set so far, and some of it may not be needed.']),
    `${subject}${bounds && ` with an objective of ${bounds}`}` +
      `${minimal && conflict.length > 1 ? ', and could with any one left out' : ''}:`,
    ...spelled.map((constraint) => `  ${titleOf(constraint)}${words.constraint(constraint)}`),
    ...andMore(conflict.length),
    ...(domains.length > 0 ? ['where'] : []),
    ...domains.slice(0, MOST_LINES),
    ...andMore(domains.length),
  ];
}

function andMore(lines: number): string[] {
  return lines > MOST_LINES ? [`  and ${grouped(lines - MOST_LINES)} more`] : [];
}

function titleOf({ place, name }: Constraint): string {
  const title = [place, name !== undefined && JSON.stringify(name)].filter(Boolean).join(' ');
  return title && `${title}: `;
}

/** Variables with the same domain share a line. */
function domainLines({ names, domains, labels }: Problem, constraints: readonly Constraint[]): string[] {
  const involved = [...new Set(constraints.flatMap((constraint) => [...scopeOf(constraint)]))].sort((a, b) => a - b);
  const groups = new Map<string, number[]>();
  const keys = new Map<Domain, string>();
  for (const x of involved) {
    const key = keys.get(domains[x]) ?? keyOf(domains[x]);
    keys.set(domains[x], key);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(x);
  }
  return Array.from(groups.values(), (group) => {
    const values = listed(runsOf(domains[group[0]]), ([from, to]) =>
      from === to ? showCode(labels, from) : `${from}..${to}`,
    );
    return `  ${listed(group, (x) => names[x])} in {${values}}`;
  });
}

/** Strings stand alone. */
function runsOf(domain: Domain): Span[] {
  return spansOf(domain).flatMap(([from, to]): Span[] =>
    isLabel(from) ? range(from, to).map((code) => [code, code]) : [[from, to]],
  );
}

class Words {
  constructor(private readonly problem: Problem) {}

  constraint(constraint: Constraint): string {
    if (constraint.type === 'expression') return this.#expression(constraint);
    if (constraint.type === 'clauses') return 'the clauses';
    const vars = this.#terms(constraint.vars);
    switch (constraint.type) {
      case 'allDifferent':
        return `${constraint.vars.length === 2 ? `${this.#terms(constraint.vars, ' and ')} differ` : `${vars} all differ`}${this.#except(constraint.except)}`;
      case 'notAllEqual':
        return `${vars} are not all equal`;
      case 'table': {
        const rows = listed(constraint.tuples, (row) => `(${listed(row, (v) => (v === '*' ? v : this.#value(v)))})`);
        return `(${vars}) is ${constraint.allowed ? 'one' : 'none'} of {${rows}}`;
      }
      case 'automaton':
        return `${vars} spell a word that its transitions accept`;
      case 'circuit':
        return `${vars} are the successors in one circuit`;
      case 'binPacking':
        return this.#packing(constraint);
      default: {
        const relation = { nvalue: 'exactly', atMostNValue: 'at most', atLeastNValue: 'at least' }[constraint.type];
        const count = this.#term(constraint.count);
        const noun = count === '1' ? 'value' : 'different values';
        return `${vars} take ${relation} ${count} ${noun}${this.#except(constraint.except)}`;
      }
    }
  }

  /** Weighted counts and `cardinality` are expressions inside, which their authors would not recognise. */
  #expression({ term, kind, scale }: Constraint & { type: 'expression' }): string {
    if (!isCall(term)) return this.#term(term);
    if (scale !== undefined && term.args.length === 2 && RELATIONS[term.op]) {
      const [total, limit] = term.args;
      const unscaled = scale > 1 && isCall(limit) ? limit.args[1] : limit;
      const amount = isConstant(limit) ? decimalText(limit.value, scale) : this.#term(unscaled);
      return `${this.#term(total)} is ${RELATIONS[term.op]} ${amount}`;
    }
    const counts = kind === 'cardinality' && term.op === 'and' ? term.args.map((side) => this.#takers(side)) : [];
    if (counts.length === 0 || counts.includes(undefined)) return this.#term(term);
    const vars = [
      ...variablesOf(
        call(
          'add',
          term.args.map((side) => (side as Call).args[0]),
        ),
      ),
    ];
    return `of ${this.#terms(vars)}: ${listed(counts.filter(Boolean), String)}`;
  }

  /** Empty where the comparison always holds, and undefined where it is not of how many take one value. */
  #takers(side: Term): string | undefined {
    if (!isCall(side) || !RELATIONS[side.op]) return undefined;
    const [sum, count] = side.args;
    const first = isCall(sum) && sum.op === 'add' ? sum.args[0] : undefined;
    if (first === undefined || !isCall(first) || first.op !== 'eq') return undefined;
    if (side.op === 'ge' && isConstant(count) && count.value <= 0) return '';
    return `${this.#term(first.args[1])} is taken by ${RELATIONS[side.op]} ${this.#term(count)}`;
  }

  #packing({ vars, sizes, capacities, scale }: BinPacking): string {
    const amount = (units: number): string => decimalText(units, scale);
    const total = (parts: readonly number[]): string => amount(parts.reduce((sum, part) => sum + part, 0));
    const items = listed(vars, (x, i) => `${this.#term(x)} ${amount(sizes[i])}`);
    const room = listed([...capacities], ([value, capacity]) => `${this.#value(value)} holds ${amount(capacity)}`);
    return `the sizes (${items}; ${total(sizes)} in all) fit the capacities (${room}; ${total([...capacities.values()])} in all)`;
  }

  /** `within` is how loosely an operator may bind here without brackets. */
  #term(term: Term, within: number = Infinity): string {
    if (typeof term === 'number') return this.problem.names[term];
    if (isConstant(term)) return this.#value(term.value);
    const { op, args } = term;
    if (op === 'lookup') return `cost(${this.#terms(args)})`;
    if (op === 'nvalues')
      return `the ${term.table ? 'weight' : 'number'} of the values of (${this.#terms(args)}${this.#except(term.except)})`;
    if (op === 'in') return `(${this.#term(args[0], 2)} in {${this.#terms(args.slice(1))}})`;
    if (!INFIX[op] || (op === 'ne' && args.length > 2)) return `${op}(${this.#terms(args)})`;
    if (args.length === 1) return this.#term(args[0], within);
    const binding = BINDING.findIndex((level) => level.includes(op));
    const text = listed(args, (arg) => this.#term(arg, binding), ` ${INFIX[op]} `);
    return binding < within ? text : `(${text})`;
  }

  #terms(terms: readonly Term[], separator?: string): string {
    return listed(terms, (term) => this.#term(term), separator);
  }

  #except(values: readonly number[] = []): string {
    return values.length > 0 ? `, not counting ${listed(values, (value) => this.#value(value))}` : '';
  }

  #value(code: number): string {
    return showCode(this.problem.labels, code);
  }
}
