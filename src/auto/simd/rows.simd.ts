/** `rows.ts` in AssemblyScript, on WebAssembly's 128-bit vectors. That file says what each function does. */

export const MOST_TALLY = 256;
export const TALLIED_AT_ONCE = 8;

export function get(array: i32, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

export function put(array: i32, index: i32, value: i32): void {
  store<i32>(array + (index << 2), value);
}

export function has(row: i32, bit: i32): bool {
  return (get(row, bit >> 5) & (1 << bit)) != 0;
}

/** It writes a whole vector: one that is read just after a write to a part of it stalls the processor. */
export function flip(row: i32, bit: i32): void {
  const at = row + ((bit >> 7) << 4);
  const lane = i32x4.eq(i32x4.splat((bit >> 5) & 3), i32x4(0, 1, 2, 3));
  v128.store(at, v128.xor(v128.load(at), v128.and(lane, i32x4.splat(1 << bit))));
}

function shared(a: i32, b: i32, w: i32): v128 {
  return v128.and(v128.load(a + w), v128.load(b + w));
}

export function clear(row: i32, width: i32): void {
  for (let w = 0; w < width; w += 16) v128.store(row + w, i32x4.splat(0));
}

export function copy(to: i32, from: i32, width: i32): void {
  for (let w = 0; w < width; w += 32) {
    v128.store(to + w, v128.load(from + w));
    v128.store(to + w, v128.load(from + w, 16), 16);
  }
}

export function intersect(to: i32, a: i32, b: i32, width: i32): bool {
  let any = i32x4.splat(0);
  for (let w = 0; w < width; w += 32) {
    const low = shared(a, b, w);
    const high = shared(a, b, w + 16);
    v128.store(to + w, low);
    v128.store(to + w, high, 16);
    any = v128.or(any, v128.or(low, high));
  }
  return v128.any_true(any);
}

export function subtract(to: i32, a: i32, b: i32, width: i32): void {
  for (let w = 0; w < width; w += 16) v128.store(to + w, v128.andnot(v128.load(a + w), v128.load(b + w)));
}

export function unite(to: i32, from: i32, width: i32): void {
  for (let w = 0; w < width; w += 16) v128.store(to + w, v128.or(v128.load(to + w), v128.load(from + w)));
}

export function meet(a: i32, b: i32, width: i32): bool {
  let any = i32x4.splat(0);
  for (let w = 0; w < width; w += 32) any = v128.or(any, v128.or(shared(a, b, w), shared(a, b, w + 16)));
  return v128.any_true(any);
}

/** The processor counts 64 bits in one instruction, which is faster than the vector count of each byte. */
export function countShared(a: i32, b: i32, width: i32): i32 {
  let count: i64 = 0;
  for (let w = 0; w < width; w += 32) {
    count += popcnt(load<i64>(a + w) & load<i64>(b + w));
    count += popcnt(load<i64>(a + w, 8) & load<i64>(b + w, 8));
    count += popcnt(load<i64>(a + w, 16) & load<i64>(b + w, 16));
    count += popcnt(load<i64>(a + w, 24) & load<i64>(b + w, 24));
  }
  return count as i32;
}

/** One comparison finds the bytes that are not empty, so a sparse row takes few branches. */
export function listShared(array: i32, a: i32, b: i32, width: i32): i32 {
  const zero = i32x4.splat(0);
  let count = 0;
  for (let w = 0; w < width; w += 32) {
    const low = i8x16.bitmask(i8x16.eq(shared(a, b, w), zero));
    const high = i8x16.bitmask(i8x16.eq(shared(a, b, w + 16), zero));
    for (let bytes = ~(low | (high << 16)); bytes != 0; bytes &= bytes - 1) {
      const at = w + ctz(bytes);
      let bits: i32 = load<u8>(a + at) & load<u8>(b + at);
      do {
        put(array, count, (at << 3) + ctz(bits));
        count++;
        bits &= bits - 1;
      } while (bits != 0);
    }
  }
  return count;
}

/** It is for full rows, which take fewest branches a word at a time. */
export function listRows(array: i32, rows: i32, rowWidth: i32, a: i32, width: i32): void {
  let at = array;
  for (let w = 0; w < width; w += 8) {
    const base = rows + 8 * w * rowWidth;
    for (let word = load<i64>(a + w); word != 0; word &= word - 1) {
      store<i32>(at, base + (ctz(word) as i32) * rowWidth);
      at += 4;
    }
  }
}

function digitOf(tally: i32, digit: i32): v128 {
  return i32x4.splat(-((tally >> digit) & 1));
}

function sumOf(a: v128, b: v128, c: v128): v128 {
  return v128.xor(v128.xor(b, c), a);
}

function carryOf(a: v128, b: v128, c: v128): v128 {
  return v128.or(v128.and(b, c), v128.and(v128.xor(b, c), a));
}

/** Eight rows pass through a tree of full adders, so only one carry in eight ripples through the high digits. */
export function inMany(to: i32, array: i32, count: i32, least: i32, width: i32): void {
  const start = MOST_TALLY - least;
  for (let w = 0; w < width; w += 16) {
    let ones = digitOf(start, 0);
    let twos = digitOf(start, 1);
    let fours = digitOf(start, 2);
    let eights = digitOf(start, 3);
    let sixteens = digitOf(start, 4);
    let thirtyTwos = digitOf(start, 5);
    let sixtyFours = digitOf(start, 6);
    let top = digitOf(start, 7);
    let reached = i32x4.splat(0);
    for (let at = array; at < array + 4 * count; at += 4 * TALLIED_AT_ONCE) {
      const a = v128.load(load<i32>(at, 0) + w);
      const b = v128.load(load<i32>(at, 4) + w);
      const ab = carryOf(ones, a, b);
      ones = sumOf(ones, a, b);
      const c = v128.load(load<i32>(at, 8) + w);
      const d = v128.load(load<i32>(at, 12) + w);
      const cd = carryOf(ones, c, d);
      ones = sumOf(ones, c, d);
      const abcd = carryOf(twos, ab, cd);
      twos = sumOf(twos, ab, cd);
      const e = v128.load(load<i32>(at, 16) + w);
      const f = v128.load(load<i32>(at, 20) + w);
      const ef = carryOf(ones, e, f);
      ones = sumOf(ones, e, f);
      const g = v128.load(load<i32>(at, 24) + w);
      const h = v128.load(load<i32>(at, 28) + w);
      const gh = carryOf(ones, g, h);
      ones = sumOf(ones, g, h);
      const efgh = carryOf(twos, ef, gh);
      twos = sumOf(twos, ef, gh);
      let carry = carryOf(fours, abcd, efgh);
      fours = sumOf(fours, abcd, efgh);
      eights = v128.xor(eights, carry);
      carry = v128.andnot(carry, eights);
      sixteens = v128.xor(sixteens, carry);
      carry = v128.andnot(carry, sixteens);
      thirtyTwos = v128.xor(thirtyTwos, carry);
      carry = v128.andnot(carry, thirtyTwos);
      sixtyFours = v128.xor(sixtyFours, carry);
      carry = v128.andnot(carry, sixtyFours);
      top = v128.xor(top, carry);
      carry = v128.andnot(carry, top);
      reached = v128.or(reached, carry);
    }
    v128.store(to + w, reached);
  }
}

/** 512 bits of the intersection stay in registers, and it is seldom more than ten rows before they are empty. */
export function firstInAll(rows: i32, rowWidth: i32, a: i32, b: i32, width: i32): i32 {
  for (let column = 0; column < rowWidth; column += 64) {
    let first = i32x4.splat(-1);
    let second = first;
    let third = first;
    let fourth = first;
    let any = true;
    for (let w = 0; w < width && any; w += 8) {
      const base = rows + 8 * w * rowWidth + column;
      for (let word = load<i64>(a + w) & ~load<i64>(b + w); word != 0 && any; word &= word - 1) {
        const row = base + (ctz(word) as i32) * rowWidth;
        first = v128.and(first, v128.load(row));
        second = v128.and(second, v128.load(row, 16));
        third = v128.and(third, v128.load(row, 32));
        fourth = v128.and(fourth, v128.load(row, 48));
        any = v128.any_true(v128.or(v128.or(first, second), v128.or(third, fourth)));
      }
    }
    if (v128.any_true(first)) return 8 * column + lowestBit(first);
    if (v128.any_true(second)) return 8 * column + 128 + lowestBit(second);
    if (v128.any_true(third)) return 8 * column + 256 + lowestBit(third);
    if (v128.any_true(fourth)) return 8 * column + 384 + lowestBit(fourth);
  }
  return -1;
}

function lowestBit(vector: v128): i32 {
  const low = i64x2.extract_lane(vector, 0);
  return (low != 0 ? ctz(low) : 64 + ctz(i64x2.extract_lane(vector, 1))) as i32;
}
