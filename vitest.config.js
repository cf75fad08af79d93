import { defineConfig } from "vitest/config";

export default defineConfig({
  ssr: { resolve: { conditions: ["fundline-source", "node"] } },
  test: {
    include: ["{packages,services,tools}/*/src/**/*.test.ts", "end-to-end/**/*.test.ts"],
    globalSetup: "packages/platform/src/test-run.fixture.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // A file finds the modules that the one before it loaded, so a test must undo what it changes.
    isolate: false,
    // One more than two cores could use, since much of a test's time is spent waiting.
    maxWorkers: 3,
  },
});
