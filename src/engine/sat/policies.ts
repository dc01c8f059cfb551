/** When to restart, and which learned clauses to keep. */

export interface Restarts {
  /** A search starts. */
  begin(): void;
  learned(glue: number): void;
  /** Asked before each decision. True counts as a restart. */
  isDue(): boolean;
}

export interface Retention {
  /** How many learned clauses are kept: at first, more after each clean-up, and at most, which bounds the memory. */
  first: number;
  step: number;
  most: number;
  /** Whether a clean-up halves each clause's count of uses, so that the recent ones weigh most. */
  ages: boolean;
  worth(glue: number, uses: number): number;
}

/** 1 1 2 1 1 2 4 …, from index 1. */
function luby(index: number): number {
  const power = 2 ** (31 - Math.clz32(index));
  return index === 2 * power - 1 ? power : luby(index - power + 1);
}

/** After `unit` conflicts times the sequence of Luby, Sinclair and Zuckerman. */
export function lubyRestarts(unit: number): Restarts {
  let index = 1;
  let left = unit;
  return {
    begin: () => void ((index = 1), (left = unit)),
    learned: () => void left--,
    isDue(): boolean {
      if (left > 0) return false;
      left = unit * luby(++index);
      return true;
    },
  };
}

/** The glue that one recent use of a clause makes up for. */
const GLUE_PER_USE = 8;

/** Two tiers, after Oh: clauses of low glue go last, and within a tier recent use counts for more than glue. */
export function tiers(tightGlue: number): Pick<Retention, 'ages' | 'worth'> {
  return { ages: true, worth: (glue, uses) => (glue <= tightGlue ? 2 ** 40 : 0) + GLUE_PER_USE * uses - glue };
}
