import { defineConfig } from "vitest/config";

export default defineConfig({
  ssr: { resolve: { conditions: ["fundline-source", "node"] } },
  test: {
    include: ["{packages,services,tools}/*/src/**/*.test.ts", "end-to-end/**/*.test.ts"],
    globalSetup: "packages/platform/src/test-run.fixture.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
