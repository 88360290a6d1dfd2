// The arithmetic of the span model, on vectors of numbers. The host lays out the memory and passes addresses.
// Nothing here is fused or reordered, so every machine computes the same bits.

export { adam, addRows, dropOut, rectify, rectifyBack, softmax, sumOfSquares } from "./elementwise";
export { addStoredRows, multiplyStored, packStored } from "./integers";
export { lstmBack, lstmStep } from "./lstm";
export { multiply, pack } from "./multiply";
