// One step of a long short-term memory (Hochreiter and Schmidhuber 1997), for several sentences at once.
//
//     cell = forget * cell before + input * candidate        state = output * tanh(cell)
//
// A row of `gates` has those four in this order: input, forget, output, candidate. Only the first `continued` rows have a
// cell before them.
import { addTo, oneMinus, sigmoid, tanh } from "./functions";

/** The gates come as sums, and are left squashed. */
export function lstmStep(
  gates: i32,
  before: i32,
  cells: i32,
  states: i32,
  rows: i32,
  continued: i32,
  width: i32,
): void {
  const size = 4 * width;
  for (let row = 0, at = 0; row < rows; row++, gates += 3 * size) {
    for (const end = at + size; at < end; at += 16, gates += 16) {
      const input = sigmoid(v128.load(gates));
      const forget = sigmoid(v128.load(gates + size));
      const output = sigmoid(v128.load(gates + 2 * size));
      const candidate = tanh(v128.load(gates + 3 * size));
      v128.store(gates, input);
      v128.store(gates + size, forget);
      v128.store(gates + 2 * size, output);
      v128.store(gates + 3 * size, candidate);
      let cell = f32x4.mul(input, candidate);
      if (row < continued) cell = f32x4.add(cell, f32x4.mul(forget, v128.load(before + at)));
      v128.store(cells + at, cell);
      v128.store(states + at, f32x4.mul(output, tanh(cell)));
    }
  }
}

function throughSigmoid(gradient: v128, value: v128): v128 {
  return f32x4.mul(gradient, f32x4.mul(value, oneMinus(value)));
}

/** From the gradients of a step's states and cells to those of its gates' sums and of the cells before. */
export function lstmBack(
  gates: i32,
  before: i32,
  cells: i32,
  ofGates: i32,
  ofBefore: i32,
  ofCells: i32,
  ofStates: i32,
  rows: i32,
  continued: i32,
  width: i32,
): void {
  const size = 4 * width;
  for (let row = 0, at = 0; row < rows; row++, gates += 3 * size, ofGates += 3 * size) {
    for (const end = at + size; at < end; at += 16, gates += 16, ofGates += 16) {
      const input = v128.load(gates),
        forget = v128.load(gates + size);
      const output = v128.load(gates + 2 * size),
        candidate = v128.load(gates + 3 * size);
      const squashed = tanh(v128.load(cells + at));
      const ofState = v128.load(ofStates + at);
      const throughState = f32x4.mul(f32x4.mul(ofState, output), oneMinus(f32x4.mul(squashed, squashed)));
      const ofCell = f32x4.add(v128.load(ofCells + at), throughState);
      v128.store(ofGates, throughSigmoid(f32x4.mul(ofCell, candidate), input));
      v128.store(ofGates + 2 * size, throughSigmoid(f32x4.mul(ofState, squashed), output));
      v128.store(ofGates + 3 * size, f32x4.mul(f32x4.mul(ofCell, input), oneMinus(f32x4.mul(candidate, candidate))));
      if (row >= continued) continue;
      v128.store(ofGates + size, throughSigmoid(f32x4.mul(ofCell, v128.load(before + at)), forget));
      addTo(ofBefore + at, f32x4.mul(ofCell, forget));
    }
  }
}
