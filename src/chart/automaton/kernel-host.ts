// Starts the WebAssembly kernel and lays a compiled grammar out in its memory.
import type { Closure } from "../../algebra/closure";
import type { Compiled } from "../../fsa/compile";
import type { Prediction } from "../../fsa/prediction";
import { NONE } from "../../fsa/steps";
import { entryOf } from "../../support/collections";
import { groupByKey } from "../../support/groups";
import { KERNELS } from "../kernels.generated";

/** See kernel/row.ts. */
export type Arithmetic = keyof typeof KERNELS;

/** The exports of kernel/index.ts. A column is its address, and 0 is none. */
export interface KernelExports {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  initialize(tables: number, maxBytes: number): void;
  advance(previous: number, scanCount: number, beam: number): number;
  prepareOutside(column: number): void;
  resetUses(): number;
  retreat(column: number, isLast: boolean, longest: number): void;
  bytesUpTo(column: number): number;
  workUpTo(column: number): number;
  isUnsafe(column: number): number;
  isPredicted(column: number, symbol: number): number;
  forwardWeight(column: number, symbol: number): number;
  largestAtStart(column: number): number;
  span(from: number, to: number): number;
  weightIn(span: number, node: number): number;
  nextStep(leftSpan: number, rightSpan: number, target: number, first: number, heaviest: number): number;
  previousSplit(from: number, to: number, before: number, target: number, heaviest: number): number;
}

const FLAGS_PER_WORD = 32;

/** The length of an array of flags for this many things. */
export function padded(count: number): number {
  return Math.ceil(count / FLAGS_PER_WORD) * FLAGS_PER_WORD;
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

/** Whether the symbol can cover several words. */
function isPhrasal({ firstStep }: Compiled, symbol: number): boolean {
  return firstStep[symbol + 1] > firstStep[symbol];
}

function runEnds({ right, target }: Compiled): Int32Array {
  const ends = new Int32Array(right.length).fill(right.length);
  for (let step = right.length - 2; step >= 0; step--) {
    ends[step] = right[step + 1] === right[step] && target[step + 1] === target[step] ? ends[step + 1] : step + 1;
  }
  return ends;
}

/** Numbers the pairs of a right symbol and a target, as `Tables` in kernel/tables.ts wants them. */
function slotsOf(compiled: Compiled): { slotOf: Int32Array; rights: number[]; targets: number[]; phrasal: number } {
  const { left, right, target, symbolCount } = compiled;
  const keys = right.map((symbol, step) =>
    left[step] === NONE ? NONE : symbol + (isPhrasal(compiled, symbol) ? 0 : symbolCount),
  );
  const { first, members } = groupByKey(keys, 2 * symbolCount);
  const slotOf = new Int32Array(left.length);
  const rights: number[] = [];
  const targets: number[] = [];
  let phrasal = 0;
  for (let at = 0, last = -1; at < members.length; at++) {
    const step = members[at];
    if (last < 0 || rights[last] !== right[step] || targets[last] !== target[step]) {
      rights[++last] = right[step];
      targets[last] = target[step];
    }
    slotOf[step] = last;
    if (at < first[symbolCount]) phrasal = last + 1;
  }
  return { slotOf, rights, targets, phrasal };
}

/** The `Arc` records of these steps. Each has four integers and a double. */
function arcsOf(
  { left, right, target, roots }: Compiled,
  steps: Int32Array,
  slotOf: Int32Array,
  values: Float64Array,
): Int32Array {
  const integers = new Int32Array(6 * steps.length);
  const doubles = new Float64Array(integers.buffer);
  for (let arc = 0; arc < steps.length; arc++) {
    const step = steps[arc];
    integers[6 * arc] = left[step];
    integers[6 * arc + 1] = right[step];
    integers[6 * arc + 2] = slotOf[step];
    integers[6 * arc + 3] = roots.rootOf[target[step]];
    doubles[3 * arc + 2] = values[step];
  }
  return integers;
}

export interface KernelSetup {
  readonly compiled: Compiled;
  readonly arithmetic: Arithmetic;
  readonly prediction?: Prediction;
  readonly maxBytes: number;
  readonly outOfMemory: () => never;
  readonly onConstituent: (symbol: number, from: number, to: number, value: number) => void;
}

export class Kernel {
  readonly exports: KernelExports;
  private readonly scanSymbol: number;
  private readonly scanWeight: number;
  private readonly lookAhead: number;
  private bytes = new Uint8Array(0);
  private integers = new Int32Array(0);
  private doubles = new Float64Array(0);

  constructor({ compiled, arithmetic, prediction, maxBytes, outOfMemory, onConstituent }: KernelSetup) {
    const imports = { memory: { outOfMemory }, outside: { onConstituent } };
    const instance = new WebAssembly.Instance(moduleFor(arithmetic), imports);
    this.exports = instance.exports as unknown as KernelExports;
    const valuesOf = (weights: Float64Array): Float64Array =>
      arithmetic === "scaled" ? weights.map((weight) => 2 ** -weight) : weights;
    const integers = (values: readonly number[]): number => this.copy(new Int32Array(values));
    const closure = (updates: Closure): number =>
      integers([
        updates.length,
        integers(updates.map(({ source }) => source)),
        integers(updates.map(({ target }) => target)),
        this.copy(valuesOf(new Float64Array(updates.map(({ weight }) => weight)))),
      ]);
    const { symbolCount, unary, unarySteps, roots } = compiled;
    const stepValues = valuesOf(compiled.weight);
    const nodeCount = padded(compiled.nodeCount);
    const slots = slotsOf(compiled);
    const byLeft = groupByKey(compiled.left, nodeCount);
    this.scanSymbol = this.exports.allocate(4 * symbolCount);
    this.scanWeight = this.exports.allocate(8 * symbolCount);
    this.lookAhead = this.exports.allocate(nodeCount);

    // The fields of `Tables` in kernel/tables.ts, which describes them.
    const tables = integers([
      compiled.start,
      symbolCount,
      nodeCount,
      stepValues.length,
      this.copy(compiled.firstStep),
      this.copy(runEnds(compiled)),
      this.copy(compiled.left),
      this.copy(compiled.right),
      this.copy(stepValues),
      this.copy(unarySteps.first),
      this.copy(unarySteps.members),
      this.copy(valuesOf(compiled.empty)),
      this.copy(byLeft.first),
      this.copy(arcsOf(compiled, byLeft.members, slots.slotOf, stepValues)),
      padded(slots.rights.length),
      slots.phrasal,
      integers(slots.rights),
      integers(slots.targets),
      closure(unary),
      closure(unary.filter(({ source }) => isPhrasal(compiled, source))),
      roots.symbols.length,
      this.copy(roots.rootOf),
      this.copy(roots.symbols),
      this.copy(roots.corners.first),
      this.copy(roots.corners.members),
      closure(prediction?.leftCorners ?? []),
      this.copy(valuesOf(prediction?.context ?? new Float64Array(0))),
      this.scanSymbol,
      this.scanWeight,
      this.lookAhead,
    ]);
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

  /** A view of the kernel's memory, good until the next call. */
  doublesAt(address: number, length: number): Float64Array {
    // An address past 2 GB arrives as a negative number.
    return new Float64Array(this.exports.memory.buffer, address >>> 0, length);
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
