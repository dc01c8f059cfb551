/** A set of small integers, with constant-time changes and its members in a row. */
export class IndexSet {
  readonly items: Int32Array;
  readonly #places: Int32Array;
  size: number = 0;

  constructor(bound: number) {
    this.items = new Int32Array(bound);
    this.#places = new Int32Array(bound).fill(-1);
  }

  has(item: number): boolean {
    return this.#places[item] >= 0;
  }

  add(item: number): void {
    this.#places[item] = this.size;
    this.items[this.size] = item;
    this.size++;
  }

  delete(item: number): void {
    this.size--;
    const last = this.items[this.size];
    this.items[this.#places[item]] = last;
    this.#places[last] = this.#places[item];
    this.#places[item] = -1;
  }

  keepIf(item: number, wanted: boolean): void {
    if (wanted === this.has(item)) return;
    if (wanted) this.add(item);
    else this.delete(item);
  }
}
