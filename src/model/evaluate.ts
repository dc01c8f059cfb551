/**
 * The checker's reading of terms. NaN is "undefined": a division by zero or an index out of range. It spreads to
 * whatever depends on it, but `and`, `or`, `imp`, `if` and `element` do not depend on an operand that cannot matter.
 */
import type { Values } from './problem.js';
import type { Call, Term } from './term.js';

const SOLE: Record<number, number> & Values = { length: 0 };

export function distinctValues(terms: readonly Term[], except: readonly number[], values: Values): Set<number> {
  const distinct = new Set<number>();
  for (const term of terms) distinct.add(evaluate(term, values));
  for (const value of except) distinct.delete(value);
  return distinct;
}

export function evaluate(term: Term, values: Values): number {
  if (typeof term === 'number') return values[term];
  if (term.op === 'constant') return term.value;
  const args = term.args.map((arg) => evaluate(arg, values));
  const [a, b] = args;
  if (term.op === 'and' && args.includes(0)) return 0;
  if (term.op === 'or' && args.includes(1)) return 1;
  if (term.op === 'imp' && (a === 0 || b === 1)) return 1;
  if (term.op === 'if') return Number.isNaN(a) ? NaN : args[a === 1 ? 1 : 2];
  if (term.op === 'element') return a >= 0 ? (args[a + 1] ?? NaN) : NaN;
  return args.includes(NaN) ? NaN : Number(strictly(term, args)) + 0;
}

/** For a term whose one variable is `x`. */
export function evaluateAt(term: Term, x: number, value: number): number {
  SOLE[x] = value;
  return evaluate(term, SOLE);
}

function strictly({ op, except = [], table }: Call, args: readonly number[]): number | boolean {
  const [a, b] = args;
  switch (op) {
    case 'neg':
      return -a;
    case 'abs':
      return Math.abs(a);
    case 'sqr':
      return a * a;
    case 'add':
      return args.reduce((x, y) => x + y);
    case 'mul':
      return args.reduce((x, y) => x * y);
    case 'min':
      return args.reduce((x, y) => Math.min(x, y));
    case 'max':
      return args.reduce((x, y) => Math.max(x, y));
    case 'sub':
      return a - b;
    case 'dist':
      return Math.abs(a - b);
    case 'div':
      return b === 0 ? NaN : Number(BigInt(a) / BigInt(b));
    case 'mod':
      return b === 0 ? NaN : Number(BigInt(a) % BigInt(b));
    case 'pow':
      if (b >= 0) return Number(BigInt(a) ** BigInt(b));
      return a === 0 ? NaN : Math.abs(a) === 1 ? (b % 2 === 0 ? 1 : a) : 0;
    case 'lt':
      return a < b;
    case 'le':
      return a <= b;
    case 'ge':
      return a >= b;
    case 'gt':
      return a > b;
    case 'eq':
    case 'iff':
      return args.every((x) => x === a);
    case 'ne':
      return new Set(args).size === args.length;
    case 'in':
      return args.includes(a, 1);
    case 'not':
      return a === 0;
    case 'xor':
      return args.filter((x) => x === 1).length % 2;
    case 'lex': {
      const half = args.length / 2;
      const differs = args.findIndex((x, i) => i < half && x !== args[half + i]);
      return differs < 0 || args[differs] < args[half + differs];
    }
    case 'nvalues': {
      const used = new Set(args);
      for (const value of except) used.delete(value);
      return table ? [...used].reduce((total, value) => total + (table.get(value) ?? 0), 0) : used.size;
    }
    case 'lookup':
      return table!.get(a) ?? 0;
    default:
      // An `and` with no false operand; an `or` or `imp` that no operand made true.
      return op === 'and';
  }
}
