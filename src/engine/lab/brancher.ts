/** Chooses the next decision. What the chosen rule leaves open is set to false, in order. */
import { Random } from '../../base/random.js';
import type { Branching, Guide } from '../../base/solver.js';
import { Activity } from '../sat/activity.js';
import { grown } from '../sat/lists.js';
import { codeOf, type State } from '../sat/state.js';

/** The largest first score that a seed gives. A bump adds at least 1, so this only breaks ties. */
const JITTER = 1e-5;

export class Brancher {
  readonly #activity: Activity = new Activity();
  readonly #random?: Random;
  /** VSIDS ranges over the variables 1..`#enrolled`. */
  #enrolled: number = 0;
  /** By variable: the sign bit of its last value, flipped, so that 0 means false. */
  #phases: Uint8Array = new Uint8Array(1);
  /** For each integer variable, the codes of "X = v" by ascending v. */
  #early: Int32Array[] = [];
  #late: Int32Array[] = [];
  #all: Int32Array[] = [];
  /** Every variable before this one has a value. */
  #firstOpen: number = 1;

  constructor(
    private readonly state: State,
    private readonly rule: Branching,
    seed: number,
  ) {
    if (seed !== 0) this.#random = new Random(seed);
  }

  get followsConflicts(): boolean {
    return this.rule === 'vsids';
  }

  follow({ choices, counts }: Guide): void {
    if (this.rule === 'vsids') return;
    this.#all = choices.map((literals) => Int32Array.from(literals.length > 1 ? literals : [], codeOf));
    this.#early = this.#all.filter((_, i) => !counts.has(i));
    this.#late = this.#all.filter((_, i) => counts.has(i));
  }

  enrolUpTo(last: number): void {
    if (this.rule !== 'vsids') return;
    this.#phases = grown(this.#phases, last + 1);
    while (this.#enrolled < last) {
      this.#enrolled++;
      this.#activity.enrol(this.#enrolled, (this.#random?.next() ?? 0) * JITTER);
    }
  }

  bump(variable: number): void {
    if (variable <= this.#enrolled) this.#activity.bump(variable);
  }

  decay(): void {
    this.#activity.decay();
  }

  /** The trail from `from` to `to` has been undone. */
  release(from: number, to: number): void {
    this.#firstOpen = 1;
    if (this.#enrolled === 0) return;
    const { trail } = this.state;
    for (let i = from; i < to; i++) {
      const variable = trail[i] >> 1;
      if (variable > this.#enrolled) continue;
      this.#phases[variable] = ~trail[i] & 1;
      this.#activity.insert(variable);
    }
  }

  /** The code to decide; 0 when every variable has a value. */
  pick(): number {
    const { values, variables } = this.state;
    // While the rest is being set to false, the rule has nothing left to choose.
    const chosen = this.#firstOpen > 1 ? 0 : this.#byRule();
    if (chosen !== 0) return chosen;
    while (this.#firstOpen <= variables && values[2 * this.#firstOpen] !== 0) this.#firstOpen++;
    return this.#firstOpen <= variables ? 2 * this.#firstOpen + 1 : 0;
  }

  #byRule(): number {
    const { values } = this.state;
    if (this.rule === 'min-domain') return this.#smallestDomain(this.#early) || this.#smallestDomain(this.#late);
    if (this.rule === 'input-order') {
      for (const codes of this.#all) for (const code of codes) if (values[code] === 0) return code;
      return 0;
    }
    for (let variable = this.#activity.pop(); variable !== 0; variable = this.#activity.pop()) {
      if (values[2 * variable] === 0) return 2 * variable + (this.#phases[variable] ^ 1);
    }
    return 0;
  }

  /** The smallest value of the first variable with the fewest values left. */
  #smallestDomain(domains: readonly Int32Array[]): number {
    const { values } = this.state;
    let best = 0;
    let bestSize = 0x3fffffff;
    for (const codes of domains) {
      let size = 0;
      let smallest = 0;
      for (let j = codes.length - 1; j >= 0 && size < bestSize; j--) {
        if (values[codes[j]] !== 0) continue;
        size++;
        smallest = codes[j];
      }
      if (size === 0 || size >= bestSize) continue;
      best = smallest;
      bestSize = size;
    }
    return best;
  }
}
