// Short typed arrays, cut from long ones: each buffer of its own would cost as much as thousands of additions.

const SLAB_BYTES = 2 ** 16;

let slab = new ArrayBuffer(0);
let used = 0;

export interface NumbersType<Numbers> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): Numbers;
  new (buffer: ArrayBuffer, offset: number, length: number): Numbers;
}

export function zeros<Numbers>(Type: NumbersType<Numbers>, length: number): Numbers {
  const bytes = 8 * Math.ceil((Type.BYTES_PER_ELEMENT * length) / 8);
  if (bytes > SLAB_BYTES) return new Type(length);
  if (used + bytes > slab.byteLength) [slab, used] = [new ArrayBuffer(SLAB_BYTES), 0];
  used += bytes;
  return new Type(slab, used - bytes, length);
}
