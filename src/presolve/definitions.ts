/** Which constraint defines which variable, and how the others use it. `defines_var` is a hint, and is never trusted. */
import { isCall, type Term, variablesOf } from '../model/term.js';
import { type Flat, type IntSet, sizeOf, type Statement } from '../formats/flatzinc/flat.js';
import { COMPARISONS, isSum, solvedFor, sumOf } from '../formats/flatzinc/sums.js';

/** Values. A variable with more is a cost or a total, and a literal for each would be dear. */
export const WIDE = 256;

export interface Definition {
  x: number;
  term: Term;
  /** The variables of the term. */
  inputs: readonly number[];
  known?: IntSet;
  source: Statement;
}

/** By variable, and apart from its own definition. */
export interface Uses {
  counts: Int32Array;
  /** Whether an operator needs its value, and cannot merge it into a larger sum. */
  isOperand: Uint8Array;
  /** Whether a global constraint needs it as a variable. */
  isPinned: Uint8Array;
  /** The size of all terms. */
  nodes: number;
}

/** Of a linear equation: the variable that the compiler names, or the objective, or one that is the widest by far. */
function totalIn(flat: Flat, weights: ReadonlyMap<Term, bigint>, named?: number): number | undefined {
  const isUnit = (x?: Term): x is number => weights.get(x!) === 1n || weights.get(x!) === -1n;
  if (isUnit(named)) return named;
  const size = [...weights.keys()].reduce<number>((most, x) => Math.max(most, sizeOf(flat.domainOf(x))), 0);
  const widest = [...weights.keys()].filter((x) => 2 * sizeOf(flat.domainOf(x)) > size);
  if (size > WIDE && widest.length === 1 && isUnit(widest[0])) return widest[0];
  const goal = flat.objective?.term;
  return isUnit(goal) ? goal : undefined;
}

function definitionBy(source: Statement, flat: Flat): Definition | undefined {
  const { claim, origin } = source;
  const define = (x: Term, term: Term, known?: IntSet): Definition | undefined => {
    const inputs = variablesOf(term);
    return typeof x === 'number' && !inputs.has(x) ? { x, term, inputs: [...inputs], known, source } : undefined;
  };
  if (claim.type === 'equation') return define(claim.result, claim.term, claim.known);
  if (claim.type !== 'expression' || !isCall(claim.term) || claim.term.op !== 'eq') return undefined;
  const sum = sumOf(claim.term.args[0], claim.term.args[1]);
  const x = totalIn(flat, sum.weights, origin.defines);
  return x === undefined ? undefined : define(x, solvedFor(x, sum));
}

/** Each after those of its inputs. A cycle loses one of its definitions, which is then a constraint like any other. */
function inOrder(definitions: Map<number, Definition>): Definition[] {
  const ordered: Definition[] = [];
  const open = new Set<number>();
  const done = new Set<number>();
  for (const root of definitions.values()) {
    if (done.has(root.x)) continue;
    const path = [{ definition: root, next: 0 }];
    open.add(root.x);
    while (path.length > 0) {
      const step = path.at(-1)!;
      const { definition } = step;
      const input: number | undefined = definition.inputs[step.next];
      step.next++;
      if (input === undefined || open.has(input)) {
        if (input === undefined) ordered.push(definition);
        open.delete(definition.x);
        done.add(definition.x);
        path.pop();
      } else if (definitions.has(input) && !done.has(input)) {
        open.add(input);
        path.push({ definition: definitions.get(input)!, next: 0 });
      }
    }
  }
  return ordered;
}

export function definitionsOf(flat: Flat): Definition[] {
  const definitions = new Map<number, Definition>();
  const isNamed = ({ x, source }: Definition): boolean => source.origin.defines === x;
  for (const statement of flat.statements) {
    const found = definitionBy(statement, flat);
    const rival = found && definitions.get(found.x);
    if (found && (!rival || (isNamed(found) && !isNamed(rival)))) definitions.set(found.x, found);
  }
  return inOrder(definitions);
}

export function usesOf(flat: Flat, definitions: readonly Definition[]): Uses {
  const { length } = flat.variables;
  const uses = {
    counts: new Int32Array(length),
    isOperand: new Uint8Array(length),
    isPinned: new Uint8Array(length),
    nodes: 0,
  };
  const pin = (vars: readonly Term[]): void => vars.forEach((x) => (uses.isPinned[x as number] = 1));
  const visit = (term: Term, isOperand: boolean): void => {
    uses.nodes++;
    if (typeof term === 'number') {
      uses.counts[term]++;
      if (isOperand) uses.isOperand[term] = 1;
    } else if (isCall(term)) {
      if (term.op === 'nvalues') pin(term.args);
      const inner = isSum(term) ? isOperand : !COMPARISONS.has(term.op);
      for (const arg of term.args) visit(arg, inner);
    }
  };
  const sources = new Set(definitions.map(({ source }) => source));
  for (const { term } of definitions) visit(term, false);
  for (const statement of flat.statements) {
    const { claim } = statement;
    if (sources.has(statement)) continue;
    if (claim.type === 'equation') visit(claim.result, false);
    if (claim.type === 'table' || claim.type === 'circuit' || claim.type === 'binPacking') pin(claim.vars);
    if ('term' in claim) visit(claim.term, false);
    else for (const term of claim.vars) visit(term, true);
  }
  if (flat.objective) visit(flat.objective.term, false);
  return uses;
}
