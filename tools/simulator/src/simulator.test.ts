import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inMemory } from "./drivers/memory/memory.ts";
import { live, shrinkLife } from "./life.ts";
import { REMOVALS } from "./removals/removals.ts";
import { readScript, scriptText } from "./script.ts";
import { simulate } from "./simulate.ts";

const open = async () => inMemory();

test("a careless office breaks no rule, though it pays, returns checks and closes years", async () => {
  const { broken, tally } = await simulate(open, { seed: 1, steps: 2000 });
  expect(broken?.breach).toBeUndefined();
  expect(tally.done.get("payment")).toBeGreaterThan(50);
  expect([...tally.posted.keys()]).toEqual(expect.arrayContaining(["320", "330", "990"]));
});

test("a Treasury that gets each file twice is noticed, and the life shrinks to a script that shows it", async () => {
  async function doubling() {
    const driver = inMemory();
    async function take(step) {
      const outcome = await driver.take(step);
      return { ...outcome, paymentFiles: outcome.paymentFiles.flatMap((file) => [file, file]) };
    }
    return { ...driver, take };
  }
  const { broken } = await simulate(doubling, { seed: 1, steps: 2000 });
  const { steps } = await shrinkLife(doubling, broken);
  expect(steps.length).toBeLessThan(Math.min(broken.steps.length, 8));

  const script = readScript(scriptText(steps));
  expect((await live(doubling, () => script)).breach.rule).toBe("rule 2");
  expect((await live(open, () => script)).breach).toBeUndefined();
});

test("each part that can be taken out is still in the built code", () => {
  const code = ["pas", "platform", "tracs"].flatMap((name) => {
    const folder = new URL(`../../../packages/${name}/dist/`, import.meta.url);
    return readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith(".js"))
      .map((file) => readFileSync(new URL(file, folder), "utf8"));
  });
  const stale = Object.entries(REMOVALS).filter(([, cuts]) =>
    cuts.some(([from]) => !code.some((text) => from.test(text))),
  );
  expect(stale).toEqual([]);
});
