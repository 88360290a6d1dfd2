// The only arithmetic of the kernel. The build compiles it once for each value of ARITHMETIC:
//
//   0  lightest     weights; plus is min, times is +
//   1  scaled       probabilities, which the host keeps near 1; plus is +, times is x
//   2  logarithmic  weights; plus adds their probabilities, slowly, and never underflows
import { TOO_LARGE, TOO_SMALL } from "./layout.generated";
import { allocateArray, elementAt } from "./memory";

export const IS_LIGHTEST = ARITHMETIC === 0;
export const IS_SCALED = ARITHMETIC === 1;
export const ZERO: f64 = IS_SCALED ? 0 : Infinity;
export const ONE: f64 = IS_SCALED ? 1 : 0;

/** The number of neighbouring start positions that are worked on together. A set of them fits in a byte. */
export const LANES = 8;
const ROW_BYTES: usize = LANES * 8;

/** Products of two scaled values in this range, and a rule's probability, stay within a double's. */
const SMALLEST_SAFE: f64 = 1e-110;
const LARGEST_SAFE: f64 = 1e110;

/** A term this many bits behind another changes no digit of their sum. Training makes many such. */
const NEGLIGIBLE: f64 = 64;

export function plus(first: f64, second: f64): f64 {
  if (IS_SCALED) return first + second;
  const lighter = f64x2.extract_lane(f64x2.pmin(f64x2.splat(first), f64x2.splat(second)), 0);
  if (IS_LIGHTEST || !(abs(first - second) < NEGLIGIBLE)) return lighter;
  return lighter - Math.log1p(Math.exp(-abs(first - second) * Math.LN2)) * Math.LOG2E;
}

export function times(first: f64, second: f64): f64 {
  return IS_SCALED ? first * second : first + second;
}

/** Whether the first is the less likely. */
export function isBelow(first: f64, second: f64): bool {
  return IS_SCALED ? first < second : first > second;
}

export function inverse(value: f64): f64 {
  return IS_SCALED ? 1 / value : -value;
}

export function unsafetyOf(value: f64): i32 {
  if (!IS_SCALED || value === 0) return 0;
  return value < LARGEST_SAFE ? (value > SMALLEST_SAFE ? 0 : TOO_SMALL) : TOO_LARGE;
}

/** The ratio of two values that pass this test can still multiply a safe one. */
export function isFarFromOne(value: f64): bool {
  return IS_SCALED && !(value > 1e-30 && value < 1e30);
}

/** The weights of one thing over spans that share their end, by start position. */
@unmanaged
export class Row {
  @inline
  static plusPairs(first: v128, second: v128): v128 {
    if (IS_LIGHTEST) return f64x2.pmin(first, second);
    if (IS_SCALED) return f64x2.add(first, second);
    const isClose = f64x2.lt(f64x2.abs(f64x2.sub(first, second)), f64x2.splat(NEGLIGIBLE));
    if (!v128.any_true(isClose)) return f64x2.pmin(first, second);
    const low = plus(f64x2.extract_lane(first, 0), f64x2.extract_lane(second, 0));
    return f64x2(low, plus(f64x2.extract_lane(first, 1), f64x2.extract_lane(second, 1)));
  }

  @inline
  static timesPairs(first: v128, second: v128): v128 {
    return IS_SCALED ? f64x2.mul(first, second) : f64x2.add(first, second);
  }

  @inline
  @operator("[]")
  get(lane: i32): f64 {
    assert(u32(lane) < u32(LANES));
    return load<f64>(changetype<usize>(this) + (usize(lane) << 3));
  }

  @inline
  @operator("[]=")
  set(lane: i32, value: f64): void {
    assert(u32(lane) < u32(LANES));
    store<f64>(changetype<usize>(this) + (usize(lane) << 3), value);
  }

  /** this = this plus (source times weight) */
  @inline
  add(source: Row, weight: f64): void {
    const into = changetype<usize>(this);
    const from = changetype<usize>(source);
    const factor = f64x2.splat(weight);
    v128.store(into, Row.plusPairs(v128.load(into, 0), Row.timesPairs(v128.load(from, 0), factor)), 0);
    v128.store(into, Row.plusPairs(v128.load(into, 16), Row.timesPairs(v128.load(from, 16), factor)), 16);
    v128.store(into, Row.plusPairs(v128.load(into, 32), Row.timesPairs(v128.load(from, 32), factor)), 32);
    v128.store(into, Row.plusPairs(v128.load(into, 48), Row.timesPairs(v128.load(from, 48), factor)), 48);
  }

  /** The plus, over all lanes, of this times other. */
  @inline
  dot(other: Row): f64 {
    const mine = changetype<usize>(this);
    const theirs = changetype<usize>(other);
    let sum = Row.timesPairs(v128.load(mine, 0), v128.load(theirs, 0));
    sum = Row.plusPairs(sum, Row.timesPairs(v128.load(mine, 16), v128.load(theirs, 16)));
    sum = Row.plusPairs(sum, Row.timesPairs(v128.load(mine, 32), v128.load(theirs, 32)));
    sum = Row.plusPairs(sum, Row.timesPairs(v128.load(mine, 48), v128.load(theirs, 48)));
    return plus(f64x2.extract_lane(sum, 0), f64x2.extract_lane(sum, 1));
  }

  @inline
  isClear(): bool {
    const mine = changetype<usize>(this);
    const zeros = f64x2.splat(ZERO);
    const low = v128.or(f64x2.ne(v128.load(mine, 0), zeros), f64x2.ne(v128.load(mine, 16), zeros));
    const high = v128.or(f64x2.ne(v128.load(mine, 32), zeros), f64x2.ne(v128.load(mine, 48), zeros));
    return !v128.any_true(v128.or(low, high));
  }

  /** Clears the lanes at which `other` is ZERO. */
  keepWhere(other: Row): void {
    for (let lane = 0; lane < LANES; lane++) this[lane] = select<f64>(ZERO, this[lane], other[lane] === ZERO);
  }

  /** The lanes at which this times `other` is not below `least`. */
  lanesAbove(other: Row, least: f64): i32 {
    let lanes = 0;
    for (let lane = 0; lane < LANES; lane++) lanes |= i32(!isBelow(times(this[lane], other[lane]), least)) << lane;
    return lanes;
  }

  keepLanes(lanes: i32): void {
    for (let lane = 0; lane < LANES; lane++) this[lane] = select<f64>(this[lane], ZERO, (lanes >> lane) & 1);
  }

  @inline
  copy(source: Row): void {
    const into = changetype<usize>(this);
    const from = changetype<usize>(source);
    v128.store(into, v128.load(from, 0), 0);
    v128.store(into, v128.load(from, 16), 16);
    v128.store(into, v128.load(from, 32), 32);
    v128.store(into, v128.load(from, 48), 48);
  }

  @inline
  clear(): void {
    const into = changetype<usize>(this);
    const zeros = f64x2.splat(ZERO);
    v128.store(into, zeros, 0);
    v128.store(into, zeros, 16);
    v128.store(into, zeros, 32);
    v128.store(into, zeros, 48);
  }
}

/** Rows side by side, one to a cache line. */
@unmanaged
export class Rows {
  @inline
  @operator("[]")
  get(index: i32): Row {
    return changetype<Row>(elementAt(changetype<usize>(this), index, ROW_BYTES));
  }

  /** Whether any value is so small, or so large, that the scaled arithmetic could lose it. */
  unsafety(count: i32): i32 {
    const end = changetype<usize>(this) + usize(count) * ROW_BYTES;
    let small = i64x2.splat(0);
    let bounded = i64x2.splat(-1);
    for (let at = changetype<usize>(this); at < end; at += 16) {
      const pair = v128.load(at);
      small = v128.or(small, v128.and(f64x2.gt(pair, f64x2.splat(0)), f64x2.le(pair, f64x2.splat(SMALLEST_SAFE))));
      bounded = v128.and(bounded, f64x2.lt(pair, f64x2.splat(LARGEST_SAFE)));
    }
    return (v128.any_true(small) ? TOO_SMALL : 0) | (i64x2.all_true(bounded) ? 0 : TOO_LARGE);
  }
}

export function allocateRows(count: i32): Rows {
  return changetype<Rows>(allocateArray(u64(count) * ROW_BYTES, ROW_BYTES));
}

export function zeroRows(count: i32): Rows {
  const rows = allocateRows(count);
  for (let index = 0; index < count; index++) rows[index].clear();
  return rows;
}
