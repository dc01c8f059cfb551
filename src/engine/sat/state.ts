/**
 * The clause store, the trail, and unit propagation by two watched literals.
 *
 * The literal v is coded 2v and ¬v is 2v + 1, so `code ^ 1` negates. A binary clause is only two entries in `implied`.
 * A longer one is an offset c into `arena`: `arena[c]` is its size, and its literals follow, the two watched ones
 * first. The two words before c are its glue (0 if it is not learned) and how often conflicts have used it.
 */
import { grown, Lists } from './lists.js';

export const GLUE = -1;
export const USES = -2;
export const HEADER = 2;

/** A reason is a clause's offset, NONE, or for a binary clause the negated code of its other literal. */
export const NONE = 0;
/** The reason of a propagator's inference, until it is asked for. No clause has this offset. */
export const LAZY = 1;

/** The codes of variable 0, which stand for the constants. */
export const ALWAYS = 0;
export const NEVER = 1;

/** Entries laid out for each watch: its own two, and as many again, so that lists can grow without moving. */
const ROOM_PER_WATCH = 4;

export const codeOf = (literal: number): number => (literal > 0 ? 2 * literal : 1 - 2 * literal);
export const literalOf = (code: number): number => (code & 1 ? -(code >> 1) : code >> 1);

export class State {
  variables: number = 0;
  propagations: number = 0;
  /** By code: 1 for true, -1 for false, 0 for open. */
  values: Int8Array = Int8Array.of(1, -1);
  levels: Int32Array = new Int32Array(1);
  reasons: Int32Array = new Int32Array(1);
  /** By variable, its place on the trail. */
  places: Int32Array = new Int32Array(1);
  trail: Int32Array = new Int32Array(1);
  trailSize: number = 0;
  /** Where on the trail each decision level starts. */
  readonly levelStarts: number[] = [];
  arena: Int32Array = new Int32Array(1024);
  arenaEnd: number = 0;
  /** Where `propagate` returns a binary clause, this is the literal that its reason code leaves out. */
  conflictLiteral: number = 0;
  #head: number = 0;
  /** By the code that becomes false: the literals that must then hold. */
  readonly #implied: Lists = new Lists();
  /** By the code that becomes false: pairs of a blocker, some other literal of the clause, and the clause. */
  readonly #watches: Lists = new Lists();

  reserve(variables: number): void {
    this.variables = variables;
    this.values = grown(this.values, 2 * variables + 2);
    this.levels = grown(this.levels, variables + 1);
    this.reasons = grown(this.reasons, variables + 1);
    this.places = grown(this.places, variables + 1);
    this.trail = grown(this.trail, variables + 1);
    this.#implied.reserve(2 * variables + 2);
    this.#watches.reserve(2 * variables + 2);
  }

  /** Adds a clause of two literals or more, and returns it as the reason for its first. */
  attach(codes: readonly number[], glue: number): number {
    if (codes.length === 2) {
      this.#implied.push(codes[0], codes[1]);
      this.#implied.push(codes[1], codes[0]);
      return -codes[1];
    }
    const clause = this.store(codes, glue);
    this.#watch(clause);
    return clause;
  }

  /** Puts a clause in the arena, where nothing watches it yet. */
  store(codes: readonly number[], glue: number): number {
    const clause = this.arenaEnd + HEADER;
    this.arenaEnd = clause + 1 + codes.length;
    this.arena = grown(this.arena, this.arenaEnd);
    const { arena } = this;
    arena[clause + USES] = 0;
    arena[clause + GLUE] = glue;
    arena[clause] = codes.length;
    for (let i = 0; i < codes.length; i++) arena[clause + 1 + i] = codes[i];
    return clause;
  }

  /** The clause after this one. The first is at HEADER. */
  next(clause: number): number {
    return clause + this.arena[clause] + 1 + HEADER;
  }

  codesOf(clause: number): Int32Array {
    return this.arena.subarray(clause + 1, clause + 1 + this.arena[clause]);
  }

  /** The literals of what `propagate` returned. */
  falsified(conflict: number): Iterable<number> {
    return conflict < 0 ? [-conflict, this.conflictLiteral] : this.codesOf(conflict);
  }

  isReason(clause: number): boolean {
    const first = this.arena[clause + 1];
    return this.values[first] > 0 && this.reasons[first >> 1] === clause;
  }

  /** Removes clauses that are not reasons, closes the gaps, and lays the watches out afresh. */
  remove(doomed: ReadonlySet<number>): void {
    const { arena } = this;
    const sizes = new Int32Array(2 * this.variables + 2);
    let end = 0;
    for (let clause = HEADER, next; clause < this.arenaEnd; clause = next) {
      next = this.next(clause);
      if (arena[clause + GLUE] > 0 && doomed.has(clause)) continue;
      sizes[arena[clause + 1]] += ROOM_PER_WATCH;
      sizes[arena[clause + 2]] += ROOM_PER_WATCH;
      if (end + HEADER < clause) {
        if (this.isReason(clause)) this.reasons[arena[clause + 1] >> 1] = end + HEADER;
        arena.copyWithin(end, clause - HEADER, next - HEADER);
      }
      end += next - clause;
    }
    this.arenaEnd = end;
    this.#watches.layOut(sizes);
    for (let clause = HEADER; clause < end; clause = this.next(clause)) this.#watch(clause);
  }

  assign(code: number, reason: number): void {
    this.values[code] = 1;
    this.values[code ^ 1] = -1;
    this.levels[code >> 1] = this.levelStarts.length;
    this.reasons[code >> 1] = reason;
    this.places[code >> 1] = this.trailSize;
    this.trail[this.trailSize] = code;
    this.trailSize++;
  }

  /** The undone literals stay readable on the trail, past its new size. */
  undoTo(level: number): void {
    const { trail, values } = this;
    const start = this.levelStarts[level];
    for (let i = start; i < this.trailSize; i++) {
      values[trail[i]] = 0;
      values[trail[i] ^ 1] = 0;
    }
    this.trailSize = start;
    this.#head = start;
    this.levelStarts.length = level;
  }

  /** Returns a falsified clause, or NONE. */
  propagate(): number {
    const { values, arena, trail } = this;
    const { data: implied, spans: impliedSpans } = this.#implied;
    const watches = this.#watches;
    const spans = watches.spans;
    let data = watches.data;
    let conflict = NONE;
    let head = this.#head;
    while (conflict === NONE && head < this.trailSize) {
      const falsified = trail[head] ^ 1;
      head++;
      for (let i = impliedSpans[4 * falsified], end = impliedSpans[4 * falsified + 1]; i < end; i++) {
        const other = implied[i];
        const value = values[other];
        if (value === 0) this.assign(other, -falsified);
        else if (value < 0) {
          this.conflictLiteral = other;
          conflict = -falsified;
          break;
        }
      }
      if (conflict !== NONE) break;

      let read = spans[4 * falsified];
      let write = read;
      const end = spans[4 * falsified + 1];
      while (read < end) {
        const blocker = data[read];
        const clause = data[read + 1];
        // The watch is kept, unless a replacement is found below.
        data[write] = blocker;
        data[write + 1] = clause;
        read += 2;
        write += 2;
        if (values[blocker] > 0) continue;
        const other = arena[clause + 1] ^ arena[clause + 2] ^ falsified;
        data[write - 2] = other;
        if (values[other] > 0) continue;
        const last = clause + arena[clause];
        let k = clause + 3;
        while (k <= last && values[arena[k]] < 0) k++;
        arena[clause + 1] = other;
        if (k <= last) {
          const replacement = arena[k];
          arena[clause + 2] = replacement;
          arena[k] = falsified;
          watches.pushPair(replacement, other, clause);
          data = watches.data;
          write -= 2;
          continue;
        }
        arena[clause + 2] = falsified;
        if (values[other] === 0) this.assign(other, clause);
        else {
          conflict = clause;
          while (read < end) {
            data[write] = data[read];
            read++;
            write++;
          }
        }
      }
      spans[4 * falsified + 1] = write;
    }
    this.propagations += head - this.#head;
    this.#head = head;
    return conflict;
  }

  #watch(clause: number): void {
    const first = this.arena[clause + 1];
    const second = this.arena[clause + 2];
    this.#watches.pushPair(first, second, clause);
    this.#watches.pushPair(second, first, clause);
  }
}
