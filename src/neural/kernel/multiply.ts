// Matrix products, after Goto and van de Geijn (2008). The right factor is first packed into panels of 8 columns, which
// are read in order. A tile of 4 by 8 sums then stays in registers for the whole of its dot products.
//
// A factor is given by the bytes from one row to the next (`down`) and from one column to the next (`across`), so
// swapping the two transposes it. The product's width is a multiple of 16.

export function pack(packed: i32, from: i32, down: i32, across: i32, rows: i32, columns: i32): void {
  for (let column = 0; column < columns; column += 8) {
    for (let row = 0; row < rows; row++, packed += 32) {
      const at = from + row * down + column * across;
      if (across === 4) {
        v128.store(packed, v128.load(at));
        v128.store(packed, v128.load(at, 16), 16);
      } else for (let lane = 0; lane < 8; lane++) store<f32>(packed + 4 * lane, load<f32>(at + lane * across));
    }
  }
}

function plusProduct(sum: v128, left: v128, right: v128): v128 {
  return f32x4.add(sum, f32x4.mul(left, right));
}

function addEight(to: i32, low: v128, high: v128): void {
  v128.store(to, f32x4.add(v128.load(to), low));
  v128.store(to, f32x4.add(v128.load(to, 16), high), 16);
}

/** `left` has the four rows interleaved. */
function fourRows(sums: i32, left: i32, right: i32, depth: i32, columns: i32): void {
  const width = 4 * columns;
  for (const end = sums + width; sums < end; sums += 32) {
    const zero = f32x4.splat(0);
    let a0 = zero,
      a1 = zero,
      b0 = zero,
      b1 = zero,
      c0 = zero,
      c1 = zero,
      d0 = zero,
      d1 = zero;
    let at = left;
    const last = left + 16 * depth;
    do {
      const low = v128.load(right),
        high = v128.load(right, 16);
      const a = v128.load32_splat(at);
      a0 = plusProduct(a0, a, low);
      a1 = plusProduct(a1, a, high);
      const b = v128.load32_splat(at, 4);
      b0 = plusProduct(b0, b, low);
      b1 = plusProduct(b1, b, high);
      const c = v128.load32_splat(at, 8);
      c0 = plusProduct(c0, c, low);
      c1 = plusProduct(c1, c, high);
      const d = v128.load32_splat(at, 12);
      d0 = plusProduct(d0, d, low);
      d1 = plusProduct(d1, d, high);
      at += 16;
      right += 32;
    } while (at < last);
    addEight(sums, a0, a1);
    addEight(sums + width, b0, b1);
    addEight(sums + 2 * width, c0, c1);
    addEight(sums + 3 * width, d0, d1);
  }
}

/** Takes two panels at once, so that no addition waits for the one before. */
function oneRow(sums: i32, left: i32, across: i32, right: i32, depth: i32, columns: i32): void {
  const panel = 32 * depth;
  for (const end = sums + 4 * columns; sums < end; sums += 64, right += panel) {
    const zero = f32x4.splat(0);
    let a0 = zero,
      a1 = zero,
      a2 = zero,
      a3 = zero;
    for (let at = left, last = right + panel; right < last; at += across, right += 32) {
      const a = v128.load32_splat(at);
      a0 = plusProduct(a0, a, v128.load(right));
      a1 = plusProduct(a1, a, v128.load(right, 16));
      a2 = plusProduct(a2, a, v128.load(right + panel));
      a3 = plusProduct(a3, a, v128.load(right + panel, 16));
    }
    addEight(sums, a0, a1);
    addEight(sums + 32, a2, a3);
  }
}

/** Adds the product of `left`, which is `rows` by `depth`, and `packed` to `sums`. `scratch` has room for 4 rows of `left`. */
export function multiply(
  sums: i32,
  left: i32,
  down: i32,
  across: i32,
  packed: i32,
  rows: i32,
  depth: i32,
  columns: i32,
  scratch: i32,
): void {
  for (; rows >= 4; rows -= 4, left += 4 * down, sums += 16 * columns) {
    for (let to = scratch, at = left; to < scratch + 16 * depth; to += 16, at += across) {
      store<f32>(to, load<f32>(at));
      store<f32>(to, load<f32>(at + down), 4);
      store<f32>(to, load<f32>(at + 2 * down), 8);
      store<f32>(to, load<f32>(at + 3 * down), 12);
    }
    fourRows(sums, scratch, packed, depth, columns);
  }
  for (; rows > 0; rows--, left += down, sums += 4 * columns) oneRow(sums, left, across, packed, depth, columns);
}
