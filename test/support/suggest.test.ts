import { expect, test } from "vitest";
import { nearestName } from "../../src/support/suggest";

test.each([
  ["apple", "Apple"],
  ["plum,", "plum"],
  ["mapel", "maple"],
  ["mple", "maple"],
  ["plumb", "plum"],
  ["plun", "plum"],
  ["pear", undefined],
  ["mulp", undefined],
])("%j is a slip for %j", (text, near) => {
  expect(nearestName(text, ["Apple", "maple", "ample", "plum"])).toBe(near);
});
