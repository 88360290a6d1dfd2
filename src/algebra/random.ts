/** Numbers from 0 up to 1 that depend only on the seed: a Weyl sequence, scrambled by MurmurHash3's finaliser. */
export function seededRandom(seed: number): () => number {
  const scramble = (value: number): number => {
    let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  };
  let state = scramble(scramble(seed | 0) + Math.floor(seed / 2 ** 32));
  return (): number => {
    state = (state + 0x9e3779b9) | 0;
    return scramble(state) / 2 ** 32;
  };
}
