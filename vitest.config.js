import { defineConfig } from "vitest/config";

const ALL = ["{packages,services,tools}/*/src/**/*.test.ts", "end-to-end/**/*.test.ts"];

/** What `npm run test:slow` runs, and `npm test` does not. */
const SLOW = [
  "end-to-end/command/{backup,restored-payments,saved-files,servers}.test.ts",
  "end-to-end/console/{browser,month-browser,proxy,routes}.test.ts",
  "end-to-end/console/{evidence,grants-in-browser}.test.ts",
  "end-to-end/console/{keeping-cases,single-sign-on}.test.ts",
  "end-to-end/fuzz/books.test.ts",
  "end-to-end/pas/{chunks,closes,doubtful-payments,payment-states}.test.ts",
  "end-to-end/pas/simulated-books.test.ts",
  "end-to-end/pas/reports/{closed-balances,small-books}.test.ts",
  "end-to-end/pipeline/{changed-files,dates-ahead,every-cut,large-input,paused-senders,outages,processes,silence}.test.ts",
  "packages/library/src/package.test.ts",
  "packages/platform/src/embedded/embedded.test.ts",
];

const project = (name, files) => ({
  ssr: { resolve: { conditions: ["fundline-source", "node"] } },
  test: {
    name,
    ...files,
    globalSetup: "packages/platform/src/test-run.fixture.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // A file finds the modules that the one before it loaded, so a test must undo what it changes.
    isolate: false,
    // One more than two cores could use, since much of a test's time is spent waiting.
    maxWorkers: 3,
  },
});

export default defineConfig({
  test: {
    projects: [
      project("quick", { include: ALL, exclude: SLOW }),
      project("slow", { include: SLOW }),
    ],
  },
});
