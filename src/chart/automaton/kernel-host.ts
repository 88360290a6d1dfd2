import type { Arithmetic } from "../../forest/span-solver";
import type { GrammarImage } from "../../fsa/layout";
import { BYTE_KEYS, KERNEL_RECORDS, kernelBytes, PREDICTION_LAYOUT } from "../../fsa/layout";
import type { Prediction } from "../../fsa/prediction";
import { entryOf } from "../../support/collections";
import type { PackedLayout } from "../../support/packing";
import { pack, slotKinds } from "../../support/packing";
import { KERNELS } from "../kernels.generated";

export interface KernelMemory {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
}

/** The exports of ../kernel/index.ts. A column is its address, and 0 is none. */
export interface KernelExports extends KernelMemory {
  initialize(tables: number, prediction: number, maxBytes: number): void;
  lookAheadAddress(): number;
  setScan(index: number, symbol: number, value: number): void;
  advance(previous: number, beam: number, allowsJumps: boolean): number;
  unfold(from: number, to: number, node: number): number;
  prepareOutside(column: number): void;
  beginOutside(countsSteps: boolean, negligible: number): number;
  setSteered(isSteered: boolean, isOutlined: boolean): void;
  keysAddress(): number;
  pairsAddress(): number;
  nodeListAddress(): number;
  valueListAddress(): number;
  retreat(column: number, isLast: boolean, longest: number): void;
  bytesUpTo(column: number): number;
  workUpTo(column: number): number;
  unsafety(column: number): number;
  isPredicted(column: number, symbol: number): number;
  forwardWeight(column: number, symbol: number): number;
  largestAtStart(column: number): number;
  span(from: number, to: number): number;
  weightIn(span: number, node: number): number;
  nextStep(leftSpan: number, rightSpan: number, target: number, first: number, heaviest: number): number;
  previousSplit(from: number, to: number, before: number, target: number, heaviest: number): number;
}

const modules = new Map<string, WebAssembly.Module>();

export function instantiate<Exports>(name: keyof typeof KERNELS, imports: WebAssembly.Imports): Exports {
  const module = entryOf(modules, name, () => {
    const text = atob(KERNELS[name]);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    return new WebAssembly.Module(bytes);
  });
  return new WebAssembly.Instance(module, imports).exports as Exports;
}

/** Copies a packed record into a kernel, turns its offsets into addresses, and returns its own. */
export function loadRecord(
  kernel: KernelMemory,
  layout: PackedLayout,
  bytes: Uint8Array,
  asProbabilities = false,
): number {
  const address = kernel.allocate(bytes.length);
  const { buffer } = kernel.memory;
  new Uint8Array(buffer).set(bytes, address);
  const words = new Uint32Array(buffer, address);
  slotKinds(layout).forEach((kind, slot) => {
    if (kind === "number") return;
    if (kind === "doubles" && asProbabilities) {
      const values = new Float64Array(buffer, address + words[slot], words[words[slot] / 4 - 1] / 8);
      for (let at = 0; at < values.length; at++) values[at] = 2 ** -values[at];
    }
    words[slot] += address;
  });
  return address;
}

export interface KernelSetup {
  readonly image: GrammarImage;
  readonly arithmetic: Arithmetic;
  readonly prediction?: Prediction;
  readonly maxBytes: number;
  readonly outOfMemory: () => never;
  readonly onConstituent: (node: number, from: number, to: number, value: number) => void;
  /** The imports of ../kernel/steer.ts. */
  readonly steer: Readonly<
    Record<"steeredLanes" | "fillPairs" | "solveInside" | "solveOutside", (...numbers: number[]) => unknown>
  >;
}

/** The kernel's memory that the host writes. */
interface Views {
  readonly lookAhead: Uint8Array;
  /** The list in which a steered span's items are handed over. */
  readonly nodes: Int32Array;
  readonly values: Float64Array;
  /** Of an `Outline`. */
  readonly keys: Uint8Array;
  readonly pairs: Uint8Array;
}

export class Kernel {
  readonly exports: KernelExports;
  private shared?: Views;
  private readonly nodeCapacity: number;

  constructor({ image, arithmetic, prediction, maxBytes, outOfMemory, onConstituent, steer }: KernelSetup) {
    const imports = { memory: { outOfMemory }, outside: { onConstituent }, steer };
    this.exports = instantiate(arithmetic, imports);
    this.nodeCapacity = image.nodeCapacity;
    const isScaled = arithmetic === "scaled";
    this.exports.initialize(
      loadRecord(this.exports, KERNEL_RECORDS.Tables, kernelBytes(image), isScaled),
      prediction ? loadRecord(this.exports, PREDICTION_LAYOUT, pack(PREDICTION_LAYOUT, prediction), isScaled) : 0,
      maxBytes,
    );
  }

  /** They are good until the kernel is called. */
  get views(): Views {
    // Memory that grows leaves the old views empty.
    if (this.shared && this.shared.lookAhead.length > 0) return this.shared;
    const { exports, nodeCapacity } = this;
    const { buffer } = exports.memory;
    this.shared = {
      lookAhead: new Uint8Array(buffer, exports.lookAheadAddress(), nodeCapacity),
      nodes: new Int32Array(buffer, exports.nodeListAddress(), nodeCapacity),
      values: new Float64Array(buffer, exports.valueListAddress(), nodeCapacity),
      keys: new Uint8Array(buffer, exports.keysAddress(), nodeCapacity),
      pairs: new Uint8Array(buffer, exports.pairsAddress(), BYTE_KEYS ** 2),
    };
    return this.shared;
  }

  /** A view of the kernel's memory, good until the next call. */
  doublesAt(address: number, length: number): Float64Array {
    // An address past 2 GB arrives as a negative number.
    return new Float64Array(this.exports.memory.buffer, address >>> 0, length);
  }
}
