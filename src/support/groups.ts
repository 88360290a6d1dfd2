// Indices into columns of numbers: grouping, searching and picking them.

/** Stands where an index is missing. */
export const NONE = -1;

/** Indices grouped by a key: key k owns members[first[k]] up to, but excluding, members[first[k + 1]]. */
export interface Groups {
  readonly first: Int32Array;
  readonly members: Int32Array;
}

/** A stable counting sort of the indices of `keys`. Those with a negative key are left out. */
export function groupByKey(keys: ArrayLike<number>, keyCount: number): Groups {
  const first = new Int32Array(keyCount + 1);
  for (let index = 0; index < keys.length; index++) if (keys[index] >= 0) first[keys[index] + 1]++;
  for (let key = 0; key < keyCount; key++) first[key + 1] += first[key];
  const next = first.slice();
  const members = new Int32Array(first[keyCount]);
  for (let index = 0; index < keys.length; index++) if (keys[index] >= 0) members[next[keys[index]]++] = index;
  return { first, members };
}

export function membersOf({ first, members }: Groups, key: number): Int32Array {
  return members.subarray(first[key], first[key + 1]);
}

/** Binary search: the first index below `length` that passes a test which all later ones pass too; else `length`. */
export function firstIndexWhere(length: number, passes: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The values at these indices. */
export function pick(values: ArrayLike<number>, indices: Int32Array): Int32Array {
  const picked = new Int32Array(indices.length);
  for (let at = 0; at < indices.length; at++) picked[at] = values[indices[at]];
  return picked;
}

export function joined(first: Int32Array, second: Int32Array): Int32Array {
  const both = new Int32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

export function pickDoubles(values: Float64Array, indices: Int32Array): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let at = 0; at < indices.length; at++) picked[at] = values[indices[at]];
  return picked;
}

/** The indices below `length` that pass the test, in order. */
export function indicesWhere(length: number, passes: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(length);
  let count = 0;
  for (let index = 0; index < length; index++) if (passes(index)) indices[count++] = index;
  return indices.subarray(0, count);
}

/** Groups the `items` themselves, where `keys` has the key of each. */
export function groupItems(items: Int32Array, keys: ArrayLike<number>, keyCount: number): Groups {
  const groups = groupByKey(keys, keyCount);
  const { members } = groups;
  for (let at = 0; at < members.length; at++) members[at] = items[members[at]];
  return groups;
}
