// Starts the WebAssembly kernel and lays a compiled grammar out in its memory.
import type { Closure } from "../algebra/closure";
import type { Graph } from "../algebra/graph";
import { entryOf, groupByKey } from "../algebra/groups";
import type { Compiled } from "../fsa/compile";
import { NONE, pick } from "../fsa/steps";
import { KERNELS } from "./kernels.generated";
import type { Prediction } from "./prediction";

/** See kernel/row.ts. */
export type Arithmetic = keyof typeof KERNELS;

/** The exports of kernel/index.ts. A column is its address, and 0 is none. */
export interface KernelExports {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  initialize(tables: number, maxBytes: number): void;
  advance(previous: number, scanCount: number, beam: number): number;
  bytesUpTo(column: number): number;
  workUpTo(column: number): number;
  isUnsafe(column: number): number;
  isPredicted(column: number, symbol: number): number;
  forwardWeight(column: number, symbol: number): number;
  largestAtStart(column: number): number;
  span(from: number, to: number): number;
  weightIn(span: number, node: number): number;
  previousSplit(from: number, to: number, before: number): number;
}

const NODES_PER_WORD = 32;

export function paddedNodeCount({ nodeCount }: Compiled): number {
  return Math.ceil(nodeCount / NODES_PER_WORD) * NODES_PER_WORD;
}

const modules = new Map<Arithmetic, WebAssembly.Module>();

function moduleFor(arithmetic: Arithmetic): WebAssembly.Module {
  return entryOf(modules, arithmetic, () => {
    const text = atob(KERNELS[arithmetic]);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    return new WebAssembly.Module(bytes);
  });
}

/** The steps that have both sides, in the kernel's order, and where each right symbol's group begins. */
function groupSteps({ left, right, firstStep, symbolCount }: Compiled): {
  order: Int32Array;
  first: number[];
  phrasal: number;
} {
  const isPhrasal = (symbol: number): boolean => firstStep[symbol + 1] > firstStep[symbol];
  const keys = right.map((symbol, step) =>
    left[step] === NONE ? NONE : symbol + (isPhrasal(symbol) ? 0 : symbolCount),
  );
  const groups = groupByKey(keys, 2 * symbolCount);
  const first = [...new Set(groups.first)];
  return { order: groups.members, first, phrasal: first.indexOf(groups.first[symbolCount]) };
}

export interface KernelSetup {
  readonly compiled: Compiled;
  readonly arithmetic: Arithmetic;
  readonly leftCorners: Graph;
  readonly prediction?: Prediction;
  readonly maxBytes: number;
  readonly outOfMemory: () => never;
}

export class Kernel {
  readonly exports: KernelExports;
  private readonly scanSymbol: number;
  private readonly scanWeight: number;
  private readonly lookAhead: number;
  private bytes = new Uint8Array(0);
  private integers = new Int32Array(0);
  private doubles = new Float64Array(0);

  constructor({ compiled, arithmetic, leftCorners, prediction, maxBytes, outOfMemory }: KernelSetup) {
    const instance = new WebAssembly.Instance(moduleFor(arithmetic), { memory: { outOfMemory } });
    this.exports = instance.exports as unknown as KernelExports;
    const values = (weights: Float64Array): number =>
      this.copy(arithmetic === "scaled" ? weights.map((weight) => 2 ** -weight) : weights);
    const record = (...fields: number[]): number => this.copy(Int32Array.from(fields));
    const closure = (updates: Closure): number =>
      record(
        updates.length,
        this.copy(new Int32Array(updates.map(({ source }) => source))),
        this.copy(new Int32Array(updates.map(({ target }) => target))),
        values(new Float64Array(updates.map(({ weight }) => weight))),
      );
    const { order, first, phrasal } = groupSteps(compiled);
    const inOrder = (byStep: Int32Array): Int32Array => pick(byStep, order, new Int32Array(order.length));
    const targets = inOrder(compiled.target);
    this.scanSymbol = this.exports.allocate(4 * compiled.symbolCount);
    this.scanWeight = this.exports.allocate(8 * compiled.symbolCount);
    this.lookAhead = this.exports.allocate(paddedNodeCount(compiled));

    // The fields of `Tables` in kernel/tables.ts, which describes them.
    const tables = record(
      compiled.start,
      compiled.symbolCount,
      paddedNodeCount(compiled),
      this.copy(compiled.owner),
      this.copy(inOrder(compiled.left)),
      this.copy(inOrder(compiled.right)),
      this.copy(targets),
      this.copy(pick(compiled.owner, targets, new Int32Array(order.length))),
      values(pick(compiled.weight, order, new Float64Array(order.length))),
      this.copy(Int32Array.from(first)),
      first.length - 1,
      phrasal,
      this.copy(leftCorners.first),
      this.copy(leftCorners.members),
      closure(compiled.unary),
      closure(prediction?.leftCorners ?? []),
      values(prediction?.finish ?? new Float64Array(0)),
      this.scanSymbol,
      this.scanWeight,
      this.lookAhead,
    );
    this.exports.initialize(tables, maxBytes);
  }

  /** Writes one of the symbols that the next call of `advance` scans. */
  setScan(index: number, symbol: number, value: number): void {
    this.renewViews();
    this.integers[this.scanSymbol / 4 + index] = symbol;
    this.doubles[this.scanWeight / 8 + index] = value;
  }

  setLookAhead(flags: Uint8Array): void {
    this.renewViews();
    this.bytes.set(flags, this.lookAhead);
  }

  private copy(array: Int32Array | Float64Array): number {
    const address = this.exports.allocate(array.byteLength);
    this.renewViews();
    this.bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
    return address;
  }

  /** Memory that grows leaves the old views empty. */
  private renewViews(): void {
    if (this.bytes.length > 0) return;
    const { buffer } = this.exports.memory;
    this.bytes = new Uint8Array(buffer);
    this.integers = new Int32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }
}
