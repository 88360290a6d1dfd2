// One region that grows at its top. Freeing is moving the top back, which is how a chart drops its last columns.

/** Throws on the host's side. */
declare function outOfMemory(): void;

const PAGE_BITS = 16;
const SMALL_PAGES = 8;
const LARGE_STEP_PAGES = 256;

let top: usize = __heap_base;
let limit: u64 = 0xffff0000;

function reserve(start: u64, bytes: u64): usize {
  const end = start + bytes;
  if (end > limit) outOfMemory();
  const missingPages = i32(end >> PAGE_BITS) + 1 - memory.size();
  // Growing is slow and wakes the host's garbage collector, so all but the smallest charts grow in large steps.
  const step = memory.size() < SMALL_PAGES ? memory.size() : max(LARGE_STEP_PAGES, memory.size() >> 2);
  if (missingPages > 0 && memory.grow(max(missingPages, step)) < 0 && memory.grow(missingPages) < 0) {
    outOfMemory();
  }
  top = usize(end);
  return usize(start);
}

/** The memory is not cleared. */
export function allocate(bytes: usize): usize {
  return reserve((u64(top) + 7) & ~7, bytes);
}

/**
 * Room for an array, at a multiple of `alignment`. In the checked build its length in bytes stands before it, as it
 * does before every array of an image.
 */
export function allocateArray(bytes: u64, alignment: u64): usize {
  const address = reserve((u64(top) + (CHECKED ? 4 : 0) + alignment - 1) & ~(alignment - 1), bytes);
  if (CHECKED) store<u32>(address - 4, u32(bytes));
  return address;
}

/** The address of an element, whose index the checked build holds to the array's length. */
export function elementAt(array: usize, index: i32, size: usize): usize {
  if (CHECKED) assert(array !== 0 && u32(index) < load<u32>(array - 4) / u32(size));
  return array + usize(index) * size;
}

export function create<Record>(): Record {
  const address = allocate(offsetof<Record>());
  memory.fill(address, 0, offsetof<Record>());
  return changetype<Record>(address);
}

export function memoryTop(): usize {
  return top;
}

export function freeFrom(address: usize): void {
  assert(address <= top);
  top = address;
}

/** Allows this many more bytes. */
export function limitMemory(bytes: f64): void {
  limit = min(u64(top) + u64(bytes), limit);
}

/** An array that is just an address. */
@unmanaged
export class Vector<Element> {
  /** Only an image's arrays have one. */
  @inline
  get length(): i32 {
    return load<u32>(changetype<usize>(this) - 4) / sizeof<Element>();
  }

  @inline
  @operator("[]")
  get(index: i32): Element {
    return load<Element>(elementAt(changetype<usize>(this), index, sizeof<Element>()));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: Element): void {
    store<Element>(elementAt(changetype<usize>(this), index, sizeof<Element>()), value);
  }
}

export function uncleared<Element>(length: i32): Vector<Element> {
  return changetype<Vector<Element>>(allocateArray(u64(length) * sizeof<Element>(), 8));
}

export function vector<Element>(length: i32): Vector<Element> {
  const zeros = uncleared<Element>(length);
  memory.fill(changetype<usize>(zeros), 0, usize(length) * sizeof<Element>());
  return zeros;
}

/** Records side by side. */
@unmanaged
export class Records<Record> {
  @inline
  @operator("[]")
  get(index: i32): Record {
    return changetype<Record>(elementAt(changetype<usize>(this), index, offsetof<Record>()));
  }

  /** Binary search by the first field, an integer. Returns -1 if no record in the range has this key. */
  search(key: i32, first: i32, end: i32): i32 {
    if (first === end) return -1;
    let found = first;
    for (let length = end - first; length > 1; length -= length >> 1) {
      const middle = found + (length >> 1);
      found = select<i32>(middle, found, load<i32>(changetype<usize>(this[middle])) <= key);
    }
    return load<i32>(changetype<usize>(this[found])) === key ? found : -1;
  }
}

/** The memory is not cleared. */
export function records<Record>(length: i32): Records<Record> {
  return changetype<Records<Record>>(allocateArray(u64(length) * offsetof<Record>(), 8));
}
