import { expect, test } from "vitest";
import { jsonLines } from "../agency.fixture.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const DAY = "2025-03-14";

test("Treasury's sheet confirms what agrees, once", async () => {
  const agency = await agencyWith();
  await agency.post(DAY, [
    ...funding("5000"),
    "701",
    "176N 1000",
    "301 100 document=A",
    "301 20 document=B",
    "301 7 document=C",
    "301R 7 document=C",
    "301 55 document=D schedule=PH0001",
  ]);
  await agency.succeed(`run daily --date ${DAY} --omit reports`);
  await agency.post(DAY, ["320 20 document=B schedule=PH0002", "301 9 document=E"]);
  const sheet = agency.write(
    "treasury.csv",
    `date,schedule,amount\n${DAY},PHA001,120.00\n${DAY},PH0001,50.00\n`,
  );
  async function reconcile(...flags) {
    const { status, stdout } = await agency.run(
      "reconcile",
      sheet,
      "--json",
      "--date",
      DAY,
      ...flags,
    );
    return [status, ...jsonLines(stdout).flatMap(({ finding }) => finding ?? [])];
  }
  const proposed = [1, "matched", "amount-differs", "not-on-sheet"];
  expect(await reconcile()).toEqual(proposed);
  expect(await reconcile("--final")).toEqual(proposed);
  expect(await reconcile("--final")).toEqual(proposed.with(1, "confirmed-before"));
  expect(await agency.export("recycle")).toEqual([]);

  const listed = await agency.export("payments");
  expect(listed.map(({ state }) => state)).toEqual([
    "confirmed",
    "returned",
    "withdrawn",
    "outside",
    "due",
  ]);
});
