// The kernel of ./kernel, and the matrices in its memory.

import { lazy } from "../support/collections";
import { KERNEL } from "./kernel.generated";

type Operation =
  | "adam"
  | "addRows"
  | "addStoredRows"
  | "multiplyStored"
  | "packStored"
  | "dropOut"
  | "lstmBack"
  | "lstmStep"
  | "multiply"
  | "pack"
  | "rectify"
  | "rectifyBack"
  | "softmax"
  | "sumOfSquares";

/** Each takes addresses and sizes, as ./kernel declares them. */
type Kernel = Record<Operation, (...values: number[]) => number> & { readonly memory: WebAssembly.Memory };

/** Floats, row after row. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  /** The address of the values. */
  readonly at: number;
  /** The address of the loss's derivative by each value; 0 unless the arena learns. */
  readonly gradient: number;
  /** Of a trained parameter, which has no floats: the addresses that ./kernel/integers.ts takes. */
  readonly stored?: { readonly bytes: number; readonly scales: number; readonly packed: number };
}

/** Every width that the kernel multiplies by is a multiple of this. */
export const WIDTH_UNIT = 16;
const PAGE = 2 ** 16;

const compiled = lazy(() => new WebAssembly.Module(Uint8Array.from(atob(KERNEL), (byte) => byte.charCodeAt(0))));

/** Memory is taken from the top, and given back by lowering `top` again. */
export class Arena {
  readonly kernel: Kernel = new WebAssembly.Instance(compiled()).exports as Kernel;
  top = 64;
  private floats = new Float32Array(0);

  constructor(readonly learns: boolean) {}

  /** The address of so many zeros. */
  allocate(count: number): number {
    const { memory } = this.kernel;
    const at = this.top;
    this.top += 64 * Math.ceil(count / 16);
    if (this.top > this.floats.byteLength) {
      memory.grow(Math.ceil((1.25 * this.top - this.floats.byteLength) / PAGE));
      this.floats = new Float32Array(memory.buffer);
    }
    this.floats.fill(0, at / 4, at / 4 + count);
    return at;
  }

  matrix(rows: number, columns: number): Matrix {
    const size = rows * columns;
    return { rows, columns, at: this.allocate(size), gradient: this.learns ? this.allocate(size) : 0 };
  }

  /** It is good until the next allocation. */
  view({ at, rows, columns }: Matrix, address: number = at): Float32Array {
    return this.floatsAt(address, rows * columns);
  }

  floatsAt(address: number, count: number): Float32Array {
    return this.floats.subarray(address / 4, address / 4 + count);
  }

  integers(values: ArrayLike<number>): number {
    const at = this.allocate(values.length);
    new Int32Array(this.floats.buffer, at).set(values);
    return at;
  }

  /** A parameter of signed bytes, with a scale for each row. Only a factor is packed. */
  store(bytes: Uint8Array, scales: Float64Array, isFactor: boolean): Matrix {
    const rows = scales.length;
    const columns = bytes.length / rows;
    const stored = {
      bytes: this.allocate(bytes.length / 4),
      scales: this.allocate(rows),
      packed: isFactor ? this.allocate(bytes.length / 2) : 0,
    };
    new Uint8Array(this.floats.buffer).set(bytes, stored.bytes);
    this.floats.set(scales, stored.scales / 4);
    if (isFactor) this.kernel.packStored(stored.packed, stored.bytes, rows, columns);
    return { rows, columns, at: 0, gradient: 0, stored };
  }

  /** Gives a function that adds to `sums` the product of so many rows at `left` and the matrix. */
  factor(matrix: Matrix): (sums: number, left: number, rows: number) => void {
    const { rows: depth, columns, stored } = matrix;
    if (!stored) {
      const packed = this.pack(matrix, matrix.at);
      return (sums, left, rows) => this.multiply(sums, left, packed, [rows, depth, columns]);
    }
    const scratch = this.allocate(2 * depth + 16);
    return (sums, left, rows) =>
      this.kernel.multiplyStored(sums, left, stored.packed, stored.scales, rows, depth, columns, scratch);
  }

  /** The floats at `at`, or their transpose, as the right factor of `multiply`. */
  pack({ rows, columns }: Matrix, at: number, isTransposed = false): number {
    const packed = this.allocate(rows * columns);
    if (isTransposed) this.kernel.pack(packed, at, 4, 4 * columns, columns, rows);
    else this.kernel.pack(packed, at, 4 * columns, 4, rows, columns);
    return packed;
  }

  /** Adds to `sums`, which is `rows` by `columns`, the product of `left`, or of its transpose, and `packed`. */
  multiply(sums: number, left: number, packed: number, [rows, depth, columns]: Sizes, isTransposed = false): void {
    if (depth === 0) return;
    const [down, across] = isTransposed ? [4, 4 * rows] : [4 * depth, 4];
    const scratch = this.allocate(4 * depth);
    this.kernel.multiply(sums, left, down, across, packed, rows, depth, columns, scratch);
    this.top = scratch;
  }
}

type Sizes = readonly [rows: number, depth: number, columns: number];
