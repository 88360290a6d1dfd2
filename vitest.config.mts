import { defineConfig } from "vitest/config";
import { alias } from "./scripts/bundling.mjs";

export default defineConfig({
  resolve: { alias },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    isolate: false,
    projects: [
      { extends: true, test: { name: "node", include: ["test/*.test.ts"] } },
      { extends: true, test: { name: "browser", include: ["test/browser/*.test.ts"] } },
    ],
  },
});
