// Records of numbers and typed arrays as one run of bytes, which is read back without copying.
//
// The bytes begin with a 32-bit slot for each field, in the order of the layout, nested records in line. A slot holds
// a number, or else the offset of an array. Arrays follow in the same order. Each begins at a multiple of 8, and has
// its length in bytes in the 32 bits before it. All is little-endian.
//
//     { size: "number", ids: "integers" } with 7 and [5, 6]   is   7, 16, unused, 8, 5, 6

const ARRAYS = { bytes: Uint8Array, integers: Int32Array, doubles: Float64Array } as const;

interface Values {
  number: number;
  bytes: Uint8Array;
  integers: Int32Array;
  doubles: Float64Array;
}

export type FieldKind = keyof Values;

export interface PackedLayout {
  readonly [field: string]: FieldKind | PackedLayout;
}

/** The record that a layout describes. */
export type Unpacked<Layout> = {
  readonly [Field in keyof Layout]: Layout[Field] extends FieldKind ? Values[Layout[Field]] : Unpacked<Layout[Field]>;
};

export const GROUPS_LAYOUT = { first: "integers", members: "integers" } as const;

type Fields = { readonly [field: string]: Values[FieldKind] | Fields };

/** What each slot holds. */
export function slotKinds(layout: PackedLayout): FieldKind[] {
  return Object.values(layout).flatMap((kind) => (typeof kind === "string" ? kind : slotKinds(kind)));
}

function slotValues(layout: PackedLayout, record: Fields): Values[FieldKind][] {
  return Object.entries(layout).flatMap(([field, kind]) =>
    typeof kind === "string" ? [record[field] as Values[FieldKind]] : slotValues(kind, record[field] as Fields),
  );
}

export function pack<Layout extends PackedLayout>(layout: Layout, record: Unpacked<Layout>): Uint8Array {
  const values = slotValues(layout, record as Fields);
  let end = 4 * values.length;
  const slots = values.map((value) => {
    if (typeof value === "number") return value;
    const offset = 8 * Math.ceil((end + 4) / 8);
    end = offset + value.byteLength;
    return offset;
  });
  const words = new Uint32Array(2 * Math.ceil(end / 8));
  const bytes = new Uint8Array(words.buffer);
  words.set(slots);
  values.forEach((value, slot) => {
    if (typeof value === "number") return;
    words[slots[slot] / 4 - 1] = value.byteLength;
    bytes.set(new Uint8Array(value.buffer, value.byteOffset, value.byteLength), slots[slot]);
  });
  return bytes;
}

export function packJson(value: unknown): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value));
}

export function unpackJson<Value>(bytes: Uint8Array): Value {
  // A browser does not decode shared memory, so the text is copied.
  return JSON.parse(new TextDecoder().decode(new Uint8Array(bytes)));
}

/** The arrays are views of `bytes`, which must begin at a multiple of 8. Throws a RangeError if one lies outside them. */
export function unpack<Layout extends PackedLayout>(layout: Layout, bytes: Uint8Array): Unpacked<Layout> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let slot = 0;
  const read = (kind: FieldKind | PackedLayout): Values[FieldKind] | Fields => {
    if (typeof kind !== "string") {
      return Object.fromEntries(Object.entries(kind).map(([field, inner]) => [field, read(inner)]));
    }
    const value = view.getUint32(4 * slot++, true);
    if (kind === "number") return value;
    const size = view.getUint32(value - 4, true);
    if (value + size > bytes.length) throw new RangeError("an array runs past the end");
    const Type = ARRAYS[kind];
    return new Type(bytes.buffer as ArrayBuffer, bytes.byteOffset + value, size / Type.BYTES_PER_ELEMENT);
  };
  return read(layout) as Unpacked<Layout>;
}
