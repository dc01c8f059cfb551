/** Chains of reasons in words, from a removal or a failure down to the user's domains and assumptions. */
import type { Cnf, Lit } from '../../encodings/cnf.js';
import type { Implications } from './implications.js';

/** Where a clause came from. */
export type Origin = { kind: 'domain' } | { kind: 'assumption'; words: string } | { kind: 'constraint'; name: string };

interface Step {
  because: string[];
  so: string;
  /** The constraint whose clause this is; absent for a step within one variable's domain. */
  by?: string;
}

export interface Explanation {
  /** `x5 ≠ 3`, or `failure`. */
  fact: string;
  /** The bounds and assumptions that the chain starts from. */
  given: { fact: string; source: 'domain' | 'assumption' }[];
  steps: Step[];
  text: string;
}

const FAILURE = 'failure';

export class Explainer {
  constructor(
    private readonly cnf: Cnf,
    private readonly implications: Implications,
    private readonly originOf: (clause: number) => Origin,
  ) {}

  /** `fact` is the wording to end on: one literal can say both `x = 3` and `x ≠ 4`. */
  literal(literal: Lit, fact: string): Explanation {
    const explanation = this.#chain([literal], fact);
    const words = this.cnf.describe(literal);
    if (words !== fact) explanation.steps.push({ because: [words], so: fact });
    return withText(explanation);
  }

  failure(clause: number): Explanation {
    const premises = this.implications.premises(clause);
    const explanation = this.#chain(premises, FAILURE);
    this.#record(explanation, clause, premises, FAILURE);
    return withText(explanation);
  }

  #chain(literals: readonly Lit[], fact: string): Explanation {
    const explanation: Explanation = { fact, given: [], steps: [], text: '' };
    for (const literal of this.implications.ancestry(literals)) {
      const clause = this.implications.reasonFor(literal);
      this.#record(explanation, clause, this.implications.premises(clause, literal), this.cnf.describe(literal));
    }
    return explanation;
  }

  #record({ given, steps }: Explanation, clause: number, premises: readonly Lit[], so: string): void {
    const origin = this.originOf(clause);
    const because = [...new Set(premises.map((premise) => this.cnf.describe(premise)))];
    if (origin.kind === 'assumption') {
      given.push({ fact: origin.words, source: 'assumption' });
      if (so !== origin.words) steps.push({ because: [...because, origin.words], so });
    } else if (origin.kind === 'domain' && premises.length === 0) {
      given.push({ fact: so, source: 'domain' });
    } else if (because.length !== 1 || because[0] !== so) {
      steps.push({ because, so, ...(origin.kind === 'constraint' && { by: origin.name }) });
    }
  }
}

function withText(explanation: Explanation): Explanation {
  const { steps, fact } = explanation;
  const sentences = steps.map(({ because, so, by }, i) => {
    const fresh = because.filter((premise) => premise !== steps[i - 1]?.so);
    if (because.length === 0) return `${by} gives ${so}`;
    if (fresh.length === 0) return `so ${so}`;
    return `${fresh.length < because.length ? 'and ' : ''}${fresh.join(' and ')}, so ${so}`;
  });
  return { ...explanation, text: sentences.join('; ') || `${fact} is assumed` };
}
