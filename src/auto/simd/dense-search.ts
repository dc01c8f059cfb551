/**
 * Whether `target` values hit every set, where the sets are large and the target small. A value's gain is the number of
 * open sets that it hits, and gains only fall on the way down.
 *
 * Each node lists its free values by gain. A value is tried only if its gain and the best of the others add up to the
 * open sets, and is no longer free once tried. The node tries all such values, or, if that makes fewer, those of one open set.
 * With two left to take, one of them hits half of what is open, and the other lies in all the remaining sets.
 * The first is found by counting each value that hit so many before or, if those are many, by adding up the open sets' rows.
 */
import {
  add,
  ANSWER,
  AT_SPLIT,
  beginLayout,
  DEPTH,
  FOUND,
  PASSED,
  HEAD,
  itemOf,
  LENGTH,
  passSubtree,
  PAUSED,
  REFUTED,
  reserve,
  sortEntries,
  TARGET,
  widthFor,
  WORK,
} from './frame.js';
import {
  clear,
  countShared,
  firstInAll,
  flip,
  get,
  has,
  inMany,
  listRows,
  listShared,
  MOST_TALLY,
  put,
  subtract,
  TALLIED_AT_ONCE,
} from './rows.js';

/** The largest target. */
const DEEPEST = 16;
/** The subtrees below this depth are shared out: some thousands, if the tree is large. */
const SPLIT_DEPTH = 1;
/** With fewer values to try than this, looking for a set that has still fewer costs more than it saves. */
const WORTH_A_SET = 40;

/** A node's words: how many sets are open, its list's length, the next place to try, and the set to hit or -1. */
const OPEN = 0;
const SIZE = 1;
const CURSOR = 2;
const SET = 3;
const NODE_BYTES = 16;

let values = 0;
let sets = 0;
/** Of a row of values, and of a row of sets. */
let valueWidth = 0;
let setWidth = 0;
/** Rows: by value its sets, and by set its values. */
let hits = 0;
let members = 0;
/** By depth: the node's words, its row of open sets, and its list of `gain << 16 | value` with the best last. */
let nodes = 0;
let opens = 0;
let lists = 0;
let someValues = 0;
let scratch = 0;
let tallies = 0;

export function layOut(valueCount: number, setCount: number): number {
  values = valueCount;
  sets = setCount;
  valueWidth = (widthFor(values) + 63) & ~63;
  setWidth = widthFor(sets);
  beginLayout(DEEPEST);
  hits = reserve(values * setWidth);
  // One row more, which stays empty.
  members = reserve((sets + 1) * valueWidth);
  nodes = reserve(DEEPEST * NODE_BYTES);
  opens = reserve(DEEPEST * setWidth);
  lists = reserve(DEEPEST * values * 4);
  someValues = reserve(valueWidth);
  scratch = reserve(4 * (values + sets + TALLIED_AT_ONCE));
  tallies = reserve(4 * (sets + 1));
  return reserve(0);
}

/** Once for each value of each set. */
export function link(value: number, set: number): void {
  flip(hits + value * setWidth, set);
  flip(members + set * valueWidth, value);
}

/** For a target from 1 to DEEPEST. */
export function start(target: number): number {
  put(HEAD, TARGET, target);
  for (let set = 0; set < sets; set++) flip(opens, set);
  const all = lists + 4 * values;
  for (let value = 0; value < values; value++) put(all, value, value);
  expand(0, sets, all, values);
  return PAUSED;
}

export function run(subtreeIndex: number, budget: number): number {
  while (get(HEAD, WORK) < budget) {
    const depth = get(HEAD, DEPTH);
    const node = nodes + depth * NODE_BYTES;
    const list = lists + depth * values * 4;
    const left = get(HEAD, TARGET) - depth;
    if (!findBranch(node, list, left)) {
      if (depth === 0) return REFUTED;
      put(HEAD, DEPTH, depth - 1);
      continue;
    }
    if (depth === SPLIT_DEPTH && get(HEAD, PASSED) > subtreeIndex) return AT_SPLIT;
    const entry = takeBranch(node, list);
    if (depth === SPLIT_DEPTH && !passSubtree(subtreeIndex)) continue;
    put(ANSWER, depth, itemOf(entry));
    const count = get(node, OPEN) - (entry >> 16);
    if (count === 0) return answer(depth + 1);
    const open = opens + (depth + 1) * setWidth;
    subtract(open, open - setWidth, hits + itemOf(entry) * setWidth, setWidth);
    if (left > 3) {
      const size = get(node, SIZE);
      if (left > 4 || !expandThree(depth + 1, count, list, size)) expand(depth + 1, count, list, size);
      put(HEAD, DEPTH, depth + 1);
    } else if (left === 3) {
      if (takeTwo(depth + 1, count, list, get(node, SIZE))) return FOUND;
    } else if (takeOne(depth + 1, open, itemOf(entry))) return FOUND;
  }
  return PAUSED;
}

function answer(length: number): number {
  put(HEAD, LENGTH, length);
  return FOUND;
}

/** The total gain of the list's best `count` values. */
function bestGains(list: number, size: number, count: number): number {
  let total = 0;
  for (let i = size - 1; i >= 0 && i >= size - count; i--) total += get(list, i) >> 16;
  return total;
}

/** Starts a node that goes by gain alone, with the first `size` entries of `scratch`, whose gains are up to `most`. */
function openNode(depth: number, count: number, size: number, most: number): void {
  const node = nodes + depth * NODE_BYTES;
  sortEntries(lists + depth * values * 4, scratch, size, most, tallies);
  put(node, OPEN, count);
  put(node, SIZE, size);
  put(node, CURSOR, size - 1);
  put(node, SET, -1);
}

/** Makes the node at `depth`, with `count` open sets, from the values that are free in its parent. */
function expand(depth: number, count: number, parent: number, parentSize: number): void {
  const node = nodes + depth * NODE_BYTES;
  const list = lists + depth * values * 4;
  const open = opens + depth * setWidth;
  const width = setWidth;
  let size = 0;
  let most = 0;
  for (let i = 0; i < parentSize; i++) {
    const value = itemOf(get(parent, i));
    const gain = countShared(hits + value * width, open, width);
    put(scratch, size, (gain << 16) | value);
    size += gain > 0 ? 1 : 0;
    most = gain > most ? gain : most;
  }
  add(HEAD, WORK, parentSize * (width + 64));
  const left = get(HEAD, TARGET) - depth;
  if (most * left < count) size = 0;
  openNode(depth, count, size, most);
  const worthASet = size > WORTH_A_SET && bestGains(list, size - WORTH_A_SET, left) >= count;
  if (worthASet) put(node, SET, narrowestSet(open, count, list, size, left));
}

/**
 * The same with three left to take, where few values can be the best of them. The second hits half of what the first leaves,
 * and the third is not looked for in the list, so most values need no count. False if a set may be the better way.
 */
function expandThree(depth: number, count: number, parent: number, parentSize: number): boolean {
  const open = opens + depth * setWidth;
  const width = setWidth;
  let size = 0;
  let most = 0;
  let firsts = 0;
  let i = parentSize - 1;
  for (; i >= 0; i--) {
    const before = get(parent, i) >> 16;
    if (3 * before < count && most + 2 * before < count) break;
    const value = itemOf(get(parent, i));
    const gain = countShared(hits + value * width, open, width);
    most = gain > most ? gain : most;
    firsts += 3 * gain >= count ? 1 : 0;
    put(scratch, size, (gain << 16) | value);
    size++;
  }
  add(HEAD, WORK, (parentSize - i) * (width + 48));
  if (firsts > WORTH_A_SET) return false;
  let kept = 0;
  for (let k = 0; k < size; k++) {
    const entry = get(scratch, k);
    put(scratch, kept, entry);
    kept += most + 2 * (entry >> 16) >= count ? 1 : 0;
  }
  openNode(depth, count, kept, most);
  return true;
}

/** The open set with the fewest free values, or -1 if going by gain alone tries fewer. */
function narrowestSet(open: number, count: number, list: number, size: number, left: number): number {
  let fewest = 0;
  while (bestGains(list, size - fewest, left) >= count) fewest++;
  clear(someValues, valueWidth);
  for (let i = 0; i < size; i++) flip(someValues, itemOf(get(list, i)));
  listShared(scratch, open, open, setWidth);
  let best = -1;
  for (let i = 0; i < count; i++) {
    const free = countShared(members + get(scratch, i) * valueWidth, someValues, valueWidth);
    if (free >= fewest) continue;
    fewest = free;
    best = get(scratch, i);
  }
  add(HEAD, WORK, count * (valueWidth + 32) + 32 * size);
  return best;
}

/** Moves the cursor to the next value that is worth trying. False if there is none. */
function findBranch(node: number, list: number, left: number): boolean {
  const size = get(node, SIZE);
  const set = get(node, SET);
  let cursor = get(node, CURSOR);
  while (set >= 0 && cursor >= 0 && !has(members + set * valueWidth, itemOf(get(list, cursor)))) cursor--;
  put(node, CURSOR, cursor);
  if (cursor < 0) return false;
  // The list may lack the third value, whose gain is no more than the second's.
  if (left === 3 && set < 0) return 2 * bestGains(list, size, 2) - bestGains(list, size, 1) >= get(node, OPEN);
  if (cursor >= size - left) return bestGains(list, size, left) >= get(node, OPEN);
  return (get(list, cursor) >> 16) + bestGains(list, size, left - 1) >= get(node, OPEN);
}

/** Takes the entry at the cursor out of the list. */
function takeBranch(node: number, list: number): number {
  const cursor = get(node, CURSOR);
  const size = get(node, SIZE) - 1;
  const entry = get(list, cursor);
  for (let i = cursor; i < size; i++) put(list, i, get(list, i + 1));
  put(node, SIZE, size);
  put(node, CURSOR, cursor - 1);
  return entry;
}

/** Whether two values hit the `count` sets that are open at `depth`. The gains in `list` are the parent's. */
function takeTwo(depth: number, count: number, list: number, size: number): boolean {
  const width = setWidth;
  const open = opens + depth * width;
  const half = (count + 1) >> 1;
  const tallyWork = (count * (widthFor(values) + 32)) >> 1;
  // Counting the values down to this place in the list is as much work.
  const breakEven = size - 1 - ((tallyWork / width) | 0);
  if (half <= MOST_TALLY && breakEven >= 0 && get(list, breakEven) >> 16 >= half) {
    add(HEAD, WORK, tallyWork);
    for (let k = listHalfway(open, count) - 1; k >= 0; k--) {
      const value = get(scratch, k);
      if (takeBoth(depth, value, count - countShared(hits + value * width, open, width))) return true;
    }
    return false;
  }
  let i = size - 1;
  for (; i >= 0 && get(list, i) >> 16 >= half; i--) {
    const value = itemOf(get(list, i));
    const gain = countShared(hits + value * width, open, width);
    if (gain >= half && takeBoth(depth, value, count - gain)) return true;
  }
  add(HEAD, WORK, (size - i) * width + 256);
  return false;
}

/** Lists in `scratch` the values, free or not, that hit half of the open sets, by tallying them all side by side. */
function listHalfway(open: number, count: number): number {
  const width = widthFor(values);
  listRows(scratch, members, valueWidth, open, setWidth);
  for (let i = 0; i < TALLIED_AT_ONCE; i++) put(scratch, count + i, members + sets * valueWidth);
  inMany(someValues, scratch, count, (count + 1) >> 1, width);
  return listShared(scratch, someValues, someValues, width);
}

/** Whether `value`, and at most one more, hit the sets that are open at `depth`. It leaves `rest` of them. */
function takeBoth(depth: number, value: number, rest: number): boolean {
  put(ANSWER, depth, value);
  put(HEAD, LENGTH, depth + 1);
  return rest === 0 || takeOne(depth + 1, opens + depth * setWidth, value);
}

/** Whether one value lies in all the sets of the row `open` that `taken` leaves, of which there are some. */
function takeOne(depth: number, open: number, taken: number): boolean {
  const value = firstInAll(members, valueWidth, open, hits + taken * setWidth, setWidth);
  add(HEAD, WORK, 6 * valueWidth);
  put(ANSWER, depth, value);
  put(HEAD, LENGTH, depth + 1);
  return value >= 0;
}
