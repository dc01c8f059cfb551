/** Which constraint of a flattened model defines which variable, and how the others use it. */
import { parameters } from '../base/parameters.js';
import type { Domain } from '../model/domain.js';
import { termsOf } from '../model/kinds.js';
import { comparisonOf, isSum, solvedFor, termOf } from '../model/linear-form.js';
import type { Constraint, Problem } from '../model/problem.js';
import { isCall, type Operator, type Term, variablesOf } from '../model/term.js';
import { widestIn } from './sums.js';

export const COMPARISONS: ReadonlySet<Operator> = new Set(['le', 'lt', 'eq', 'ne']);

export interface Definition {
  x: number;
  term: Term;
  /** The variables of the term. */
  inputs: readonly number[];
  source: Constraint & { known?: Domain };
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

function definitionBy(source: Constraint, { domains, objective }: Problem): Definition | undefined {
  const define = (x: Term, term: Term): Definition | undefined => {
    const inputs = variablesOf(term);
    return typeof x === 'number' && !inputs.has(x) ? { x, term, inputs: [...inputs], source } : undefined;
  };
  if (source.type === 'equation') return define(source.result, source.term);
  const form =
    source.type === 'expression' && isCall(source.term) && source.term.op === 'eq' && comparisonOf(source.term);
  if (!form) return undefined;
  const isUnit = (x?: Term): x is number => typeof x === 'number' && [1n, -1n].includes(form.weights.get(x)!);
  const total = [source.defines, widestIn(form, domains, parameters.presolve.wide), objective?.term].find(isUnit);
  if (total === undefined) return undefined;
  const { weights, constant } = solvedFor(total, form);
  return define(total, termOf(weights, constant));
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

export function definitionsOf(problem: Problem): Definition[] {
  const definitions = new Map<number, Definition>();
  const isNamed = ({ x, source }: Definition): boolean => source.defines === x;
  for (const constraint of problem.constraints) {
    const found = definitionBy(constraint, problem);
    const rival = found && definitions.get(found.x);
    if (found && (!rival || (isNamed(found) && !isNamed(rival)))) definitions.set(found.x, found);
  }
  return inOrder(definitions);
}

export function usesOf(
  { domains: { length }, constraints, objective }: Problem,
  definitions: readonly Definition[],
): Uses {
  const uses = {
    counts: new Int32Array(length),
    isOperand: new Uint8Array(length),
    isPinned: new Uint8Array(length),
    nodes: 0,
  };
  const pin = (vars: readonly Term[]): void =>
    vars.forEach((term) => variablesOf(term).forEach((x) => (uses.isPinned[x] = 1)));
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
  for (const constraint of constraints) {
    if (sources.has(constraint)) continue;
    const { type } = constraint;
    const isGlobal = type !== 'expression' && type !== 'equation';
    if (isGlobal && type !== 'allDifferent') pin(termsOf(constraint));
    for (const term of termsOf(constraint)) visit(term, isGlobal);
  }
  if (objective) visit(objective.term, false);
  return uses;
}
