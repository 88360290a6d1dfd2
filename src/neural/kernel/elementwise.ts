// Operations on each number, or each row, of a matrix. Counts and widths are multiples of 4.
import { addTo, exp, sumOfLanes } from "./functions";

/** For each n below `count`, adds row `picks[n]` of `from` to row n of `to`; or else row n to row `picks[n]`. A pick of -1 is skipped. */
export function addRows(to: i32, from: i32, picks: i32, count: i32, width: i32, scatters: bool): void {
  const size = 4 * width;
  for (let row = 0; row < count; row++) {
    const pick = load<i32>(picks + 4 * row);
    if (pick < 0) continue;
    const target = to + size * (scatters ? pick : row),
      source = from + size * (scatters ? row : pick);
    for (let at = 0; at < size; at += 16) addTo(target + at, v128.load(source + at));
  }
}

/** Adds `from` to `to`, but for the share `rate` of the numbers. The seed alone says which, so the way back needs no mask. */
export function dropOut(to: i32, from: i32, count: i32, rate: f32, seed: i32): void {
  const scale = f32x4.splat(1 / (1 - rate)),
    least = i32x4.splat(i32(rate * 16777216));
  let state = i32x4.mul(i32x4.add(i32x4.splat(seed), i32x4(0, 1, 2, 3)), i32x4.splat(0x9e3779b9));
  for (let at = 0; at < 4 * count; at += 16) {
    state = i32x4.add(state, i32x4.splat(0x78dde6e4));
    let bits = i32x4.mul(v128.xor(state, i32x4.shr_u(state, 16)), i32x4.splat(0x85ebca6b));
    bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 13)), i32x4.splat(0xc2b2ae35));
    addTo(to + at, v128.and(i32x4.ge_s(i32x4.shr_u(bits, 8), least), f32x4.mul(v128.load(from + at), scale)));
  }
}

export function rectify(values: i32, count: i32): void {
  for (const end = values + 4 * count; values < end; values += 16)
    v128.store(values, f32x4.pmax(v128.load(values), f32x4.splat(0)));
}

export function rectifyBack(gradient: i32, values: i32, count: i32): void {
  for (let at = 0; at < 4 * count; at += 16) {
    v128.store(gradient + at, v128.and(v128.load(gradient + at), f32x4.gt(v128.load(values + at), f32x4.splat(0))));
  }
}

/** Makes each row a distribution. */
export function softmax(values: i32, rows: i32, width: i32): void {
  for (; rows > 0; rows--, values += 4 * width) {
    const end = values + 4 * width;
    let most = v128.load(values),
      total = f32x4.splat(0);
    for (let at = values; at < end; at += 16) most = f32x4.pmax(most, v128.load(at));
    most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
    most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 1, 0, 3, 2));
    for (let at = values; at < end; at += 16) {
      const value = exp(f32x4.sub(v128.load(at), most));
      v128.store(at, value);
      total = f32x4.add(total, value);
    }
    const scale = f32x4.splat(1 / sumOfLanes(total));
    for (let at = values; at < end; at += 16) v128.store(at, f32x4.mul(v128.load(at), scale));
  }
}

export function sumOfSquares(values: i32, count: i32): f32 {
  let total = f32x4.splat(0);
  for (const end = values + 4 * count; values < end; values += 16)
    total = f32x4.add(total, f32x4.mul(v128.load(values), v128.load(values)));
  return sumOfLanes(total);
}

function follow(average: i32, value: v128, speed: f32): v128 {
  const old = v128.load(average);
  const moved = f32x4.add(old, f32x4.mul(f32x4.sub(value, old), f32x4.splat(speed)));
  v128.store(average, moved);
  return moved;
}

/** A step of Adam (Kingma and Ba 2015), down the gradient times `scale`, with the weights shrunk by `decay`. It clears the gradient. */
export function adam(
  values: i32,
  gradient: i32,
  means: i32,
  squares: i32,
  count: i32,
  scale: f32,
  rate: f32,
  decay: f32,
): void {
  for (let at = 0; at < 4 * count; at += 16) {
    // The constant keeps the averages of an idle weight from becoming subnormal.
    const slope = f32x4.add(f32x4.mul(v128.load(gradient + at), f32x4.splat(scale)), f32x4.splat(1e-15));
    const mean = follow(means + at, slope, 0.1);
    const spread = f32x4.add(f32x4.sqrt(follow(squares + at, f32x4.mul(slope, slope), 0.02)), f32x4.splat(1e-8));
    const shrunk = f32x4.mul(v128.load(values + at), f32x4.splat(1 - rate * decay));
    v128.store(values + at, f32x4.sub(shrunk, f32x4.mul(f32x4.splat(rate), f32x4.div(mean, spread))));
    v128.store(gradient + at, f32x4.splat(0));
  }
}
