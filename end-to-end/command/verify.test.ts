import { expect, onTestFinished, test, vi } from "vitest";
import { SYSTEMS } from "../../packages/cli/src/systems.ts";
import { jsonLines, newAgency } from "../agency.fixture.ts";

const notes = Array.from({ length: 52 }, (_, index) => `reversal ${index + 1}`);

test.for([
  { differences: [], status: 0, mark: "ok    ", last: "The books agree with the journal." },
  { differences: ["a cent"], status: 1, mark: "FAILED", last: "1 difference found." },
])("verify lists notes, and exits $status with the differences $differences", async (given) => {
  const { differences, status, mark, last } = given;
  const agency = await newAgency();
  const [system] = SYSTEMS;
  const spy = vi.spyOn(system, "verify").mockImplementation(async function* () {
    yield { check: "the cash", differences, notes };
  });
  onTestFinished(() => spy.mockRestore());

  const text = await agency.run("verify");
  const lines = text.stdout.split("\n").map((line) => line.trim());
  expect(text.status).toBe(status);
  expect(lines.slice(0, differences.length + 52)).toEqual([
    `${mark} ${system.name.toUpperCase()}: the cash`,
    ...differences,
    ...notes.slice(0, 50).map((note) => `note: ${note}`),
    "note: and 2 more",
  ]);
  expect(lines.at(-2)).toBe(last);

  const json = await agency.run("verify", "--json");
  const [first, second] = jsonLines(json.stdout);
  expect(json.status).toBe(status);
  expect(first).toEqual({
    system: system.name,
    check: "the cash",
    ok: !status,
    differences,
    notes,
  });
  expect(second).toMatchObject({ ok: true, differences: [], notes: [] });
});
