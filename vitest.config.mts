import { defineConfig } from "vitest/config";
import { alias } from "./scripts/bundling.mjs";

export default defineConfig({
  // Tests that import the source run on the kernel with bounds checks; those that run the programs, on the fast one.
  resolve: { alias: { ...alias, "../kernels.generated": "../checked-kernels.generated" } },
  test: {
    chaiConfig: { truncateThreshold: 300 },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    isolate: false,
    maxWorkers: "100%",
    projects: [
      { extends: true, test: { name: "node", include: ["test/**/*.test.ts"], exclude: ["test/browser/**"] } },
      {
        extends: true,
        test: { name: "browser", include: ["test/browser/*.test.ts"], expect: { poll: { timeout: 10_000 } } },
      },
    ],
  },
});
