// Stands in for a tagger or a neural model: turns each line into a request for `parse2 --input json`.
// All it knows is that a phrase which begins with "on" seldom belongs to the verb.
import { createInterface } from "node:readline";

for await (const line of createInterface({ input: process.stdin })) {
  const words = line.match(/\S+/g) ?? [];
  const spans = words.flatMap((word, end) =>
    word === "on" && end > 1 ? [{ start: 1, end, label: "VP", weight: 3 }] : [],
  );
  console.log(JSON.stringify({ words, spans }));
}
