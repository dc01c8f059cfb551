/**
 * Conflict analysis: resolves back to the first unique implication point, then drops each literal that the others
 * imply. Variables past `lastKept` are resolved away at every level, which is all that `model-only` learning needs.
 */
import { grown } from './lists.js';
import { LAZY, NONE, type State, USES } from './state.js';

const UNSEEN = 0;
const SEEN = 1;
const REDUNDANT = 2;
const NEEDED = 3;

/** Reasons followed from one literal in minimising. It bounds the recursion; a literal that needs more just stays. */
const DEEPEST = 200;

export class Analysis {
  lastKept: number = 0x3fffffff;
  /** Hears of each binary clause that takes part in a conflict; longer ones count their own uses. */
  onBinaryUse?: (a: number, b: number) => void;
  /** Stores the reason of a variable that a propagator implied, and returns it. */
  explain?: (variable: number, inConflict: boolean) => number;
  /** Whether minimising may ask for propagators' reasons, which can be long. */
  minimisesLazily: boolean = true;
  /** Drops literals that others imply by their meaning. The first must stay first. */
  shorten?: (clause: number[]) => void;
  /** The learned clause: the literal that it asserts, then one from the level to jump to, then the rest. */
  readonly clause: number[] = [];
  glue: number = 0;
  #marks: Uint8Array = new Uint8Array(1);
  readonly #marked: number[] = [];
  /** Literals of earlier levels that are still to be resolved away. */
  readonly #unwanted: number[] = [];
  /** Literals of the conflict's level in the clause so far. */
  #open: number = 0;
  /** `#levelStamps[level] === #stamp` where the level is in the clause. */
  #levelStamps: Float64Array = new Float64Array(1);
  #stamp: number = 0;

  constructor(
    private readonly state: State,
    private readonly brancher: { bump(variable: number): void },
  ) {}

  /** Fills `clause` and `glue`, and returns the level to jump back to. */
  learn(conflict: number): number {
    const { state, clause } = this;
    const { trail, levels } = state;
    this.#marks = grown(this.#marks, state.variables + 1);
    const marks = this.#marks;
    clause.length = 1;
    this.#open = 0;
    const first = conflict < 0 ? state.conflictLiteral : state.arena[conflict + 1];
    this.#include(first);
    this.#resolve(first, conflict);
    for (let i = state.trailSize - 1; ; i--) {
      const variable = trail[i] >> 1;
      if (marks[variable] === UNSEEN) continue;
      this.#open--;
      if (this.#open === 0 && this.#isKept(variable)) {
        clause[0] = trail[i] ^ 1;
        break;
      }
      this.#resolve(trail[i], this.#reasonOf(variable, true));
    }
    for (let code = this.#unwanted.pop(); code !== undefined; code = this.#unwanted.pop()) {
      this.#resolve(code ^ 1, this.#reasonOf(code >> 1, true));
    }

    this.#countLevels();
    let size = 1;
    for (let i = 1; i < clause.length; i++) {
      if (this.#isImplied(clause[i] >> 1, 0)) continue;
      clause[size] = clause[i];
      size++;
    }
    clause.length = size;
    this.shorten?.(clause);
    size = clause.length;
    this.glue = this.#countLevels();
    for (const variable of this.#marked) marks[variable] = UNSEEN;
    this.#marked.length = 0;

    for (let i = 2; i < size; i++) {
      const code = clause[i];
      if (levels[code >> 1] <= levels[clause[1] >> 1]) continue;
      clause[i] = clause[1];
      clause[1] = code;
    }
    return size > 1 ? levels[clause[1] >> 1] : 0;
  }

  /** A decision has no reason to resolve with, so it stays whatever its variable. */
  #isKept(variable: number): boolean {
    return variable <= this.lastKept || this.state.reasons[variable] === NONE;
  }

  #reasonOf(variable: number, inConflict: boolean): number {
    const reason = this.state.reasons[variable];
    return reason === LAZY ? this.explain!(variable, inConflict) : reason;
  }

  /** Takes in the rest of the clause whose first literal is `code`. */
  #resolve(code: number, reason: number): void {
    if (reason < 0) {
      this.onBinaryUse?.(code, -reason);
      return this.#include(-reason);
    }
    const { arena } = this.state;
    arena[reason + USES]++;
    for (let k = reason + 2, last = reason + arena[reason]; k <= last; k++) this.#include(arena[k]);
  }

  #include(code: number): void {
    const variable = code >> 1;
    const level = this.state.levels[variable];
    if (this.#marks[variable] !== UNSEEN || level === 0) return;
    this.#mark(variable, SEEN);
    this.brancher.bump(variable);
    if (level === this.state.levelStarts.length) this.#open++;
    else (this.#isKept(variable) ? this.clause : this.#unwanted).push(code);
  }

  #mark(variable: number, mark: number): void {
    this.#marks[variable] = mark;
    this.#marked.push(variable);
  }

  /** Whether the variable's value follows from the clause's other literals. */
  #isImplied(variable: number, depth: number): boolean {
    const { levels, reasons } = this.state;
    if (levels[variable] === 0) return true;
    if (depth > 0 && this.#marks[variable] !== UNSEEN) return this.#marks[variable] !== NEEDED;
    if (reasons[variable] === NONE || depth > DEEPEST || this.#levelStamps[levels[variable]] !== this.#stamp)
      return false;
    if (reasons[variable] === LAZY && !this.minimisesLazily) return false;
    const reason = this.#reasonOf(variable, false);
    // A later explanation may move the arena, but leaves this copy as it is.
    const { arena } = this.state;
    let implied = reason > 0 || this.#isImplied(-reason >> 1, depth + 1);
    if (reason > 0) {
      for (let k = reason + 2; implied && k <= reason + arena[reason]; k++)
        implied = this.#isImplied(arena[k] >> 1, depth + 1);
    }
    if (depth > 0) this.#mark(variable, implied ? REDUNDANT : NEEDED);
    return implied;
  }

  #countLevels(): number {
    this.#levelStamps = grown(this.#levelStamps, this.state.levelStarts.length + 1);
    this.#stamp++;
    const stamps = this.#levelStamps;
    const stamp = this.#stamp;
    let count = 0;
    for (const code of this.clause) {
      const level = this.state.levels[code >> 1];
      if (stamps[level] !== stamp) count++;
      stamps[level] = stamp;
    }
    return count;
  }
}
