// One region that grows at its top. Freeing is moving the top back, which is how a chart drops its last columns.

/** Throws on the host's side. */
declare function outOfMemory(): void;

const PAGE_BITS = 16;
const SMALL_PAGES = 8;
const LARGE_STEP_PAGES = 256;
const CACHE_LINE: u64 = 64;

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

export function allocateAligned(bytes: u64): usize {
  return reserve((u64(top) + CACHE_LINE - 1) & ~(CACHE_LINE - 1), bytes);
}

export function allocateZeros(bytes: usize): usize {
  const address = allocate(bytes);
  memory.fill(address, 0, bytes);
  return address;
}

export function create<Record>(): Record {
  return changetype<Record>(allocateZeros(offsetof<Record>()));
}

export function memoryTop(): usize {
  return top;
}

export function freeFrom(address: usize): void {
  top = address;
}

/** Allows this many more bytes. */
export function limitMemory(bytes: f64): void {
  limit = min(u64(top) + u64(bytes), limit);
}

/** An array without a length or a header: just an address. */
@unmanaged
export class Vector<Element> {
  @inline
  @operator("[]")
  get(index: i32): Element {
    return load<Element>(changetype<usize>(this) + (usize(index) << alignof<Element>()));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: Element): void {
    store<Element>(changetype<usize>(this) + (usize(index) << alignof<Element>()), value);
  }
}

export function vector<Element>(length: i32): Vector<Element> {
  return changetype<Vector<Element>>(allocateZeros(usize(length) << alignof<Element>()));
}

/** Records side by side. */
@unmanaged
export class Records<Record> {
  @inline
  @operator("[]")
  get(index: i32): Record {
    return changetype<Record>(changetype<usize>(this) + usize(index) * offsetof<Record>());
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
  return changetype<Records<Record>>(allocate(usize(length) * offsetof<Record>()));
}
