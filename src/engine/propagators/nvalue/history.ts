import { grown } from '../../sat/lists.js';

/** The fields of one change in the log. */
const CELL = 0;
const VALUE = 1;
const NOTE = 2;
const TIME = 3;
const EARLIER = 4;
const FIELDS = 5;

/** Cells of a value and a note, which can be undone, and read as they were at an earlier size of the trail. */
export class History {
  readonly values: Float64Array;
  readonly notes: Float64Array;
  /** After `at`: the note that went with the value. */
  noteThen: number = 0;
  /** By cell: where its latest change stands in the log, or -1. A change holds what the cell was before it. */
  readonly #latest: Int32Array;
  #log: Float64Array = new Float64Array(FIELDS);
  #end: number = 0;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.notes = new Float64Array(size);
    this.#latest = new Int32Array(size).fill(-1);
  }

  /** `time` never falls between two undos. */
  set(cell: number, value: number, note: number, time: number): void {
    if (value === this.values[cell] && note === this.notes[cell]) return;
    const latest = this.#latest[cell];
    if (latest < 0 || this.#log[latest + TIME] < time) {
      const at = this.#end;
      if (at === this.#log.length) this.#log = grown(this.#log, at + FIELDS);
      const log = this.#log;
      log[at + CELL] = cell;
      log[at + VALUE] = this.values[cell];
      log[at + NOTE] = this.notes[cell];
      log[at + TIME] = time;
      log[at + EARLIER] = latest;
      this.#latest[cell] = at;
      this.#end = at + FIELDS;
    }
    this.values[cell] = value;
    this.notes[cell] = note;
  }

  at(cell: number, time: number): number {
    const log = this.#log;
    let value = this.values[cell];
    this.noteThen = this.notes[cell];
    for (let at = this.#latest[cell]; at >= 0 && log[at + TIME] > time; at = log[at + EARLIER] | 0) {
      value = log[at + VALUE];
      this.noteThen = log[at + NOTE];
    }
    return value;
  }

  /** Undoes the changes made after this time. */
  undo(time: number): void {
    const log = this.#log;
    while (this.#end > 0 && log[this.#end - FIELDS + TIME] > time) {
      this.#end -= FIELDS;
      const cell = log[this.#end + CELL] | 0;
      this.values[cell] = log[this.#end + VALUE];
      this.notes[cell] = log[this.#end + NOTE];
      this.#latest[cell] = log[this.#end + EARLIER];
    }
  }
}
