import { defineConfig } from "vitest/config";
import { alias } from "./scripts/bundling.mjs";

export default defineConfig({
  resolve: { alias },
  test: { include: ["test/**/*.test.ts"], testTimeout: 60_000, isolate: false },
});
