/** Lists of integers, end to end: list i is `items` from `starts[i]` up to `starts[i + 1]`. */
export interface Lists {
  starts: Int32Array;
  items: Int32Array;
}

export function listsOf(lists: readonly ArrayLike<number>[]): Lists {
  const starts = new Int32Array(lists.length + 1);
  lists.forEach((list, index) => (starts[index + 1] = starts[index] + list.length));
  const items = new Int32Array(starts[lists.length]);
  lists.forEach((list, index) => items.set(list, starts[index]));
  return { starts, items };
}

export function listOf({ starts, items }: Lists, index: number): Int32Array {
  return items.subarray(starts[index], starts[index + 1]);
}

export function sizeOf({ starts }: Lists, index: number): number {
  return starts[index + 1] - starts[index];
}

export function transposed({ starts, items }: Lists, count: number): Lists {
  const ends = new Int32Array(count + 1);
  for (let i = 0; i < items.length; i++) ends[items[i]]++;
  for (let i = 1; i <= count; i++) ends[i] += ends[i - 1];
  const owners = new Int32Array(items.length);
  for (let list = starts.length - 2; list >= 0; list--) {
    for (let i = starts[list]; i < starts[list + 1]; i++) {
      const item = items[i];
      ends[item]--;
      owners[ends[item]] = list;
    }
  }
  return { starts: ends, items: owners };
}

export function has({ starts, items }: Lists, list: number, item: number): boolean {
  let low = starts[list];
  let high = starts[list + 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle] === item) return true;
    if (items[middle] < item) low = middle + 1;
    else high = middle;
  }
  return false;
}
