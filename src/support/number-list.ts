import { type NumbersType, zeros } from "./slab";

/** A typed array that grows at its end. A million numbers take half the room of a plain array, and none of the heap. */
export class NumberList<Numbers extends Uint8Array | Int32Array | Float64Array> {
  length = 0;
  private numbers: Numbers;

  /** Room that is never used takes no memory, but growing copies, so a generous `room` is the cheaper. */
  constructor(
    private readonly Type: NumbersType<Numbers>,
    room = 0,
  ) {
    this.numbers = zeros(Type, 16 + room);
  }

  at(index: number): number {
    return this.numbers[index];
  }

  push(value: number): void {
    if (this.length === this.numbers.length) {
      const larger = new this.Type(4 * this.length);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    this.numbers[this.length++] = value;
  }

  /** The numbers so far, not copied. */
  view(): Numbers {
    return this.numbers.subarray(0, this.length) as Numbers;
  }
}
