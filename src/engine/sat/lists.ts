export function grown<T extends Int8Array | Uint8Array | Int32Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** Entries in a list's first room. It is even, as `pushPair` needs, and small, since most lists stay short. */
const LEAST_ROOM = 4;

/** A growing list for each literal, all in one array. A list that outgrows its room moves to the end. */
export class Lists {
  data: Int32Array = new Int32Array(1024);
  /** For list i: its start at 4i, its end at 4i + 1 and the end of its room at 4i + 2, side by side for the cache. */
  spans: Int32Array = new Int32Array(0);
  #end: number = 0;

  reserve(lists: number): void {
    this.spans = grown(this.spans, 4 * lists);
  }

  /** May replace `data`. */
  push(list: number, value: number): void {
    if (this.spans[4 * list + 1] === this.spans[4 * list + 2]) this.#move(list);
    const end = this.spans[4 * list + 1];
    this.data[end] = value;
    this.spans[4 * list + 1] = end + 1;
  }

  /** Rooms have even sizes, so a list of pairs is either full or has room for one. May replace `data`. */
  pushPair(list: number, first: number, second: number): void {
    const spans = this.spans;
    if (spans[4 * list + 1] === spans[4 * list + 2]) this.#move(list);
    const end = spans[4 * list + 1];
    this.data[end] = first;
    this.data[end + 1] = second;
    spans[4 * list + 1] = end + 2;
  }

  /** Empties every list, and gives list i room for `sizes[i]` entries. */
  layOut(sizes: Int32Array): void {
    this.#end = 0;
    for (let list = 0; list < sizes.length; list++) {
      this.spans[4 * list] = this.#end;
      this.spans[4 * list + 1] = this.#end;
      this.#end += sizes[list];
      this.spans[4 * list + 2] = this.#end;
    }
    this.data = grown(this.data, this.#end);
  }

  #move(list: number): void {
    const spans = this.spans;
    const size = spans[4 * list + 1] - spans[4 * list];
    const room = Math.max(LEAST_ROOM, 2 * size);
    this.data = grown(this.data, this.#end + room);
    this.data.copyWithin(this.#end, spans[4 * list], spans[4 * list + 1]);
    spans[4 * list] = this.#end;
    spans[4 * list + 1] = this.#end + size;
    this.#end += room;
    spans[4 * list + 2] = this.#end;
  }
}
