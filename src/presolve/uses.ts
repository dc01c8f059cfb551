/** How each variable is used, which decides whether a term may stand in for it. */
import { termsOf } from '../model/kinds.js';
import { type Comparison, type LinearForm, linearForm } from '../model/linear-form.js';
import { type Constraint, isNValue, type Problem } from '../model/problem.js';
import { isCall, type Term } from '../model/term.js';
import { rowOf } from './sums.js';

export interface Uses {
  /** The comparisons that its growing can break, and those that its shrinking can. An equation is in both. */
  caps: Constraint[];
  floors: Constraint[];
  /** Its weight in the cost. */
  cost: bigint;
  /** The tables of which it is a column, and the NValue constraints of which it is the count. */
  holders: Constraint[];
  /** Whether it is multiplied by something that varies. */
  factor: boolean;
}

export interface Usage {
  /** Only the variables that are used in no other way. */
  uses: Map<number, Uses>;
  comparisons: Map<Constraint, Comparison>;
}

export function usageOf({ domains, constraints, objective }: Problem): Usage {
  const uses = new Map<number, Uses>();
  const comparisons = new Map<Constraint, Comparison>();
  const pinned = new Uint8Array(domains.length);
  const pin = (term: Term): void => {
    if (typeof term === 'number') pinned[term] = 1;
    else if (isCall(term)) term.args.forEach(pin);
  };
  const isLoose = (term: Term): boolean =>
    typeof term === 'number' ? !pinned[term] : isCall(term) && term.args.some(isLoose);
  const usesOf = (x: number): Uses => {
    if (!uses.has(x)) uses.set(x, { caps: [], floors: [], cost: 0n, holders: [], factor: false });
    return uses.get(x)!;
  };
  const hold = (term: Term, constraint: Constraint): void => {
    if (typeof term !== 'number') pin(term);
    else if (!pinned[term] && usesOf(term).holders.push(constraint) > 1) pin(term);
  };
  const read = ({ weights }: LinearForm, note: (own: Uses, weight: bigint) => void): void => {
    for (const [part, weight] of weights) {
      if (typeof part === 'number') {
        if (!pinned[part]) note(usesOf(part), weight);
      } else if (isCall(part) && part.op === 'mul') {
        for (const arg of part.args) {
          if (typeof arg === 'number') usesOf(arg).factor = true;
          else pin(arg);
        }
      } else pin(part);
    }
  };

  // The counted variables are pinned first, so that the conditions between them need no reading.
  for (const constraint of constraints) {
    if (constraint.type === 'expression') continue;
    if (constraint.type === 'clauses') return { uses: new Map(), comparisons };
    if (constraint.type === 'table') for (const term of constraint.vars) hold(term, constraint);
    else (isNValue(constraint) ? constraint.vars : termsOf(constraint)).forEach(pin);
    if (isNValue(constraint)) hold(constraint.count, constraint);
  }
  if (objective) {
    const sign = objective.sense === 'minimize' ? 1n : -1n;
    read(linearForm(objective.term), (own, weight) => (own.cost = sign * weight));
  }
  for (const constraint of constraints) {
    if (constraint.type !== 'expression' || !isLoose(constraint.term)) continue;
    const comparison = rowOf(constraint.term, domains);
    if (!comparison) {
      pin(constraint.term);
      continue;
    }
    comparisons.set(constraint, comparison);
    read(comparison, (own, weight) => {
      if (comparison.op === 'eq' || weight > 0n) own.caps.push(constraint);
      if (comparison.op === 'eq' || weight < 0n) own.floors.push(constraint);
    });
  }
  for (const x of uses.keys()) if (pinned[x] || domains[x].size === 1) uses.delete(x);
  return { uses, comparisons };
}
