import { readSettings } from "@fundline/platform";
import { bytesOf } from "@fundline/shared";
import { expect, test } from "vitest";
import { preview } from "../../packages/cli/src/preview.ts";
import { layoutOf } from "../../packages/pas/src/cards/layouts.ts";
import { overtype } from "../../packages/pas/src/cards/overtype.ts";
import { damaged, resultOrRefusal } from "../../packages/shared/src/fuzz.fixture.ts";
import { DAY, SAMPLES } from "./samples.fixture.ts";

const sender = { processingDate: DAY, submittedBy: "test" };
const settings = readSettings({});

test.for(Object.entries(SAMPLES))("damaged %s are judged or refused", async ([, samples]) => {
  async function check(text) {
    const file = { name: "fuzz", bytes: bytesOf(text) };
    for await (const { outcomes } of preview(undefined, sender, file, settings)) {
      for (const { status, messages } of outcomes) {
        expect(status === "posted" || messages.length > 0).toBe(true);
        for (const message of messages) expect(message.text).not.toMatch(/undefined|\[object/);
      }
    }
  }
  await resultOrRefusal(damaged(...samples), check, 100);
});

test("a damaged correction changes a card within its columns, or is refused", async () => {
  const card = SAMPLES.cards[0].split("\n")[8];
  const changes = damaged("amount=950.00", "date=9/30/2025", "project=P2", "74-79=900001");
  function correct(change) {
    const [field, typed = ""] = change.split("=");
    const { value, problem } = overtype(card, layoutOf("charge", card), [field, typed], DAY);
    expect(value ?? "").toMatch(/^.{0,80}$/s);
    return problem === undefined;
  }
  await resultOrRefusal(changes, correct, 300);
});
