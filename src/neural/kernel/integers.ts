// A stored matrix is signed bytes, with a scale for each row. It is used as it is: one instruction multiplies eight pairs of 16-bit
// integers, where it would multiply four of floats.
//
// In `left · stored`, the scale of stored row k goes into column k of `left`, whose rows are then rounded to 16 bits each on a scale
// of their own. That loses about 1 part in 50,000 of a row's largest value.
import { addTo } from "./functions";

/** As `addRows`, from a stored matrix. */
export function addStoredRows(to: i32, bytes: i32, scales: i32, picks: i32, count: i32, width: i32): void {
  for (let row = 0; row < count; row++, to += 4 * width) {
    const pick = load<i32>(picks + 4 * row);
    if (pick < 0) continue;
    const scale = v128.load32_splat(scales + 4 * pick);
    for (let at = 0; at < width; at += 8) {
      const values = v128.load8x8_s(bytes + pick * width + at);
      addTo(to + 4 * at, scaled(i32x4.extend_low_i16x8_s(values), scale));
      addTo(to + 4 * at + 16, scaled(i32x4.extend_high_i16x8_s(values), scale));
    }
  }
}

function scaled(integers: v128, scale: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(integers), scale);
}

/** Into panels of 8 columns, in which each column has the values of two rows side by side. */
export function packStored(packed: i32, bytes: i32, rows: i32, columns: i32): void {
  for (let column = 0; column < columns; column += 8) {
    for (let row = 0; row < rows; row += 2, packed += 32) {
      const upper = v128.load8x8_s(bytes + row * columns + column);
      const lower = v128.load8x8_s(bytes + (row + 1) * columns + column);
      v128.store(packed, v128.shuffle<i16>(upper, lower, 0, 8, 1, 9, 2, 10, 3, 11));
      v128.store(packed, v128.shuffle<i16>(upper, lower, 4, 12, 5, 13, 6, 14, 7, 15), 16);
    }
  }
}

function weighted(row: i32, scales: i32, at: i32): v128 {
  return f32x4.mul(v128.load(row + at), v128.load(scales + at));
}

/** Adding 1.5 · 2^23 rounds a float to a whole number, which its low bits then hold. */
function rounded(values: v128): v128 {
  const magic = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(values, magic), magic);
}

/** Returns what a unit is worth. No sum of products with bytes can overflow. */
function roundRow(to: i32, row: i32, scales: i32, depth: i32): v128 {
  let most = f32x4.splat(1e-20);
  for (let at = 0; at < 4 * depth; at += 16) most = f32x4.pmax(most, f32x4.abs(weighted(row, scales, at)));
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 1, 0, 3, 2));
  const factor = f32x4.div(f32x4.splat(f32(min(0x7fff, 0xffffff / depth))), most);
  for (let at = 0; at < 4 * depth; at += 32, to += 16) {
    const low = rounded(f32x4.mul(weighted(row, scales, at), factor));
    const high = rounded(f32x4.mul(weighted(row, scales, at + 16), factor));
    v128.store(to, i16x8.narrow_i32x4_s(low, high));
  }
  return f32x4.div(f32x4.splat(1), factor);
}

function plusDot(sum: v128, left: v128, right: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(left, right));
}

function addEight(to: i32, low: v128, high: v128, unit: v128): void {
  addTo(to, scaled(low, unit));
  addTo(to + 16, scaled(high, unit));
}

/** `left` has the four rows' units, and then the rows. */
function fourRows(sums: i32, left: i32, right: i32, depth: i32, columns: i32): void {
  const width = 4 * columns;
  const apart = 2 * depth;
  for (const end = sums + width; sums < end; sums += 32) {
    const zero = i32x4.splat(0);
    let a0 = zero,
      a1 = zero,
      b0 = zero,
      b1 = zero,
      c0 = zero,
      c1 = zero,
      d0 = zero,
      d1 = zero;
    let at = left + 64;
    const last = at + apart;
    do {
      const low = v128.load(right),
        high = v128.load(right, 16);
      const a = v128.load32_splat(at);
      a0 = plusDot(a0, a, low);
      a1 = plusDot(a1, a, high);
      const b = v128.load32_splat(at + apart);
      b0 = plusDot(b0, b, low);
      b1 = plusDot(b1, b, high);
      const c = v128.load32_splat(at + 2 * apart);
      c0 = plusDot(c0, c, low);
      c1 = plusDot(c1, c, high);
      const d = v128.load32_splat(at + 3 * apart);
      d0 = plusDot(d0, d, low);
      d1 = plusDot(d1, d, high);
      at += 4;
      right += 32;
    } while (at < last);
    addEight(sums, a0, a1, v128.load(left));
    addEight(sums + width, b0, b1, v128.load(left, 16));
    addEight(sums + 2 * width, c0, c1, v128.load(left, 32));
    addEight(sums + 3 * width, d0, d1, v128.load(left, 48));
  }
}

function oneRow(sums: i32, left: i32, unit: v128, right: i32, depth: i32, columns: i32): void {
  const panel = 16 * depth;
  for (const end = sums + 4 * columns; sums < end; sums += 64, right += panel) {
    const zero = i32x4.splat(0);
    let a0 = zero,
      a1 = zero,
      a2 = zero,
      a3 = zero;
    let at = left;
    const last = right + panel;
    do {
      const other = right + panel;
      const a = v128.load32_splat(at);
      const b = v128.load32_splat(at, 4);
      a0 = plusDot(plusDot(a0, a, v128.load(right)), b, v128.load(right, 32));
      a1 = plusDot(plusDot(a1, a, v128.load(right, 16)), b, v128.load(right, 48));
      a2 = plusDot(plusDot(a2, a, v128.load(other)), b, v128.load(other, 32));
      a3 = plusDot(plusDot(a3, a, v128.load(other, 16)), b, v128.load(other, 48));
      at += 8;
      right += 64;
    } while (right < last);
    addEight(sums, a0, a1, unit);
    addEight(sums + 32, a2, a3, unit);
  }
}

/** As `multiply`, by a stored matrix that is packed. `depth` is a multiple of 16. */
export function multiplyStored(
  sums: i32,
  left: i32,
  packed: i32,
  scales: i32,
  rows: i32,
  depth: i32,
  columns: i32,
  scratch: i32,
): void {
  for (; rows >= 4; rows -= 4, sums += 16 * columns) {
    for (let row = 0; row < 4; row++, left += 4 * depth)
      v128.store(scratch + 16 * row, roundRow(scratch + 64 + 2 * depth * row, left, scales, depth));
    fourRows(sums, scratch, packed, depth, columns);
  }
  for (; rows > 0; rows--, left += 4 * depth, sums += 4 * columns)
    oneRow(sums, scratch, roundRow(scratch, left, scales, depth), packed, depth, columns);
}
