// Short typed arrays, cut from long ones: each buffer of its own would cost as much as thousands of additions.

const SLAB_BYTES = 2 ** 16;

let slab = new ArrayBuffer(0);
let used = 0;

/** Where in `slab`, which it may replace, so many fresh bytes are. */
function reserve(bytes: number): number {
  if (used + bytes > slab.byteLength)
    [slab, used] = [new ArrayBuffer(Math.max(SLAB_BYTES, 8 * Math.ceil(bytes / 8))), 0];
  const offset = used;
  used += 8 * Math.ceil(bytes / 8);
  return offset;
}

/** Zeros. */
export function shortDoubles(length: number): Float64Array {
  const offset = reserve(8 * length);
  return new Float64Array(slab, offset, length);
}

export function shortIntegers(length: number): Int32Array {
  const offset = reserve(4 * length);
  return new Int32Array(slab, offset, length);
}
