// Maps and records that are filled as they are needed.

/** The value under `key`, which is made on first use. */
export function entryOf<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

export function addTo<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

/** Calls `make` once, when its value is first needed. */
export function lazy<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return (): Value => (value ??= make());
}

/** A record that is still being built. */
export type Mutable<Record> = { -readonly [Key in keyof Record]: Record[Key] };

export async function collect<Item>(batches: AsyncIterable<Item[]>): Promise<Item[]> {
  const all: Item[][] = [];
  for await (const batch of batches) all.push(batch);
  return all.flat();
}

/** Each key is asked for once, so random ones shuffle. */
export function sortedBy<Item>(items: readonly Item[], keyOf: (item: Item) => number): Item[] {
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}
