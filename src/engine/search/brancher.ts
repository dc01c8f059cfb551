/**
 * The engine's decisions. By activity, it takes the literal that recent conflicts involved most, on the side where the best
 * solution lies (solution-guided search, Demirović, Chu and Stuckey). Otherwise it follows the model's phases. A free search
 * changes between the two at each restart, as Chuffed's does. What is left is fixed in order.
 */
import { Random } from '../../base/random.js';
import type { Int } from '../integers/integers.js';
import type { Context } from '../propagators/context.js';
import { Activity } from '../sat/activity.js';
import type { Decider } from '../sat/cdcl.js';
import { grown } from '../sat/lists.js';
import { Contested } from './contested.js';
import { chooseValue, chooseVariable, type Phase } from './phases.js';

export type Mode = 'phases' | 'activity' | 'alternating';

export class Brancher implements Decider {
  mode: Mode = 'alternating';
  phases: readonly Phase[] = [];
  /** The model's own variables. */
  variables: readonly Int[] = [];
  #followsPhases: boolean = true;
  readonly #activity: Activity = new Activity();
  readonly #random: Random;
  readonly #contested: Contested;
  /** By literal's variable: whether a conflict has involved it, its last value, and its value in the best solution or 0. */
  #isActive: Uint8Array = new Uint8Array(1);
  #saved: Uint8Array = new Uint8Array(1);
  #best: Int8Array = new Int8Array(1);
  /** By integer variable of either sign, its value in the best solution. Empty before the first. */
  #targets: Float64Array = new Float64Array(0);
  /** How far the phases, the model's variables, the literals and the other integers are known to be fixed. */
  readonly #fixed: Int32Array = new Int32Array(5);

  constructor(
    private readonly context: Context,
    seed: number,
  ) {
    this.#random = new Random(seed);
    this.#contested = new Contested(context.integers);
  }

  /** The assignment on the trail is the solution to search near. */
  follow(): void {
    const { integers, state } = this.context;
    this.#targets = integers.lower.slice(0, integers.count);
    this.#best = Int8Array.from({ length: state.variables + 1 }, (_, variable) => state.values[2 * variable]);
  }

  /** So are these values of the model's variables. */
  aimAt(values: Float64Array): void {
    const { integers } = this.context;
    if (this.#targets.length === 0) this.#targets = integers.lower.slice(0, integers.count);
    this.variables.forEach((x, i) => this.#targets.set([values[i], 0 - values[i]], x));
  }

  bump(variable: number): void {
    if (variable >= this.#isActive.length) {
      this.#isActive = grown(this.#isActive, variable + 1);
      this.#saved = grown(this.#saved, variable + 1);
    }
    if (this.#isActive[variable] === 0) this.#activity.enrol(variable, 0);
    this.#isActive[variable] = 1;
    this.#activity.bump(variable);
    this.#contested.bump(variable);
  }

  decay(): void {
    this.#activity.decay();
  }

  release(from: number, to: number): void {
    const { trail } = this.context.state;
    const isActive = this.#isActive;
    this.#fixed.fill(0);
    for (let i = from; i < to; i++) {
      const variable = trail[i] >> 1;
      if (variable >= isActive.length || isActive[variable] === 0) continue;
      this.#saved[variable] = ~trail[i] & 1;
      this.#activity.insert(variable);
    }
  }

  restarted(): void {
    this.#followsPhases = !this.#followsPhases;
  }

  pick(): number {
    const follows = this.mode === 'alternating' ? this.#followsPhases : this.mode === 'phases';
    return (
      (follows ? this.#byPhases() || this.#byActivity() : this.#byActivity() || this.#byPhases(true)) || this.#inOrder()
    );
  }

  #byActivity(): number {
    const { bounds, state } = this.context;
    for (let variable = this.#activity.pop(); variable !== 0; variable = this.#activity.pop())
      if (state.values[2 * variable] === 0 && !bounds.isTransient(variable)) return this.#preferred(variable);
    return 0;
  }

  #preferred(variable: number): number {
    const { owner, bound } = this.context.integers;
    const code = 2 * variable;
    const s = owner[code] - 1;
    if (s >= 0 && s < this.#targets.length) return this.#targets[s] >= bound[code] ? code : code ^ 1;
    if (variable < this.#best.length && this.#best[variable] !== 0) return this.#best[variable] > 0 ? code : code ^ 1;
    return variable < this.#saved.length && this.#saved[variable] === 1 ? code : code ^ 1;
  }

  /** If `guided`, the values are those of the best solution. */
  #byPhases(guided: boolean = false): number {
    const { context, phases } = this;
    const { integers } = context;
    const fixed = this.#fixed;
    for (; fixed[0] < phases.length; fixed[0]++, fixed[1] = 0) {
      const phase = phases[fixed[0]];
      const { xs } = phase;
      while (fixed[1] < xs.length && integers.lb(xs[fixed[1]]) === integers.ub(xs[fixed[1]])) fixed[1]++;
      if (fixed[1] === xs.length) continue;
      const x = chooseVariable(phase, fixed[1], integers);
      if (phase.choice !== 'input_order') context.work += (xs.length - fixed[1]) >> 3;
      const s = integers.base[x];
      const hasTarget = guided && s < this.#targets.length;
      return this.#towards(
        s,
        hasTarget ? this.#targets[s] : chooseValue(phase, integers.lb(s), integers.ub(s), this.#random),
      );
    }
    return 0;
  }

  #inOrder(): number {
    const { variables } = this;
    const { bounds, integers, state } = this.context;
    const { base, lower, owner } = integers;
    const fixed = this.#fixed;
    const fix = (s: Int): number => this.#towards(s, s < this.#targets.length ? this.#targets[s] : lower[s]);
    const contested = this.#contested.open();
    if (contested !== undefined) return fix(contested);
    for (; fixed[2] < variables.length; fixed[2]++) {
      const s = variables[fixed[2]];
      if (lower[s] < -lower[s ^ 1]) return fix(s);
    }
    for (; fixed[3] <= state.variables; fixed[3]++) {
      const variable = fixed[3];
      if (state.values[2 * variable] === 0 && owner[2 * variable] === 0 && !bounds.isTransient(variable))
        return this.#preferred(variable);
    }
    for (; fixed[4] < integers.count; fixed[4] += 2) {
      const s = fixed[4];
      if (base[s] === s && lower[s] < -lower[s ^ 1]) return fix(s);
    }
    return 0;
  }

  /** A decision that keeps the value of s, which is not fixed, that is nearest the target. */
  #towards(s: Int, target: number): number {
    const { context } = this;
    const [low, high] = [context.integers.lb(s), context.integers.ub(s)];
    const nearest = Math.min(Math.max(Math.round(target), low), high);
    if (this.#contested.has(s)) {
      const middle = low + Math.floor((high - low) / 2);
      return nearest <= middle ? context.decision(s ^ 1, 0 - middle) : context.decision(s, middle + 1);
    }
    const keepsLower = nearest === low || (nearest < high && target > nearest);
    return keepsLower ? context.decision(s ^ 1, 0 - nearest) : context.decision(s, nearest);
  }
}
