import { text } from "node:stream/consumers";
import { bytesOf, csvRows, readTableRow } from "@fundline/shared";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readTableFile } from "../../packages/cli/src/commands/tables.ts";
import { SYSTEMS } from "../../packages/cli/src/systems.ts";
import { damaged, resultOrRefusal } from "../../packages/shared/src/fuzz.fixture.ts";
import { AWKWARD_TEXTS, SOUND_ROWS } from "./tables.fixture.ts";
import { DAY } from "./samples.fixture.ts";

const TABLES = SYSTEMS.flatMap(({ tables }) => tables);

/** The row as the writer would store it, if it would. */
function stored(table, given) {
  const { value: cells } = table.completer?.([], DAY)(given) ?? { value: given };
  if (!cells) return undefined;
  const { row, problems } = readTableRow(table.columns, 2, cells);
  return problems.length > 0 || table.contradiction?.(row) ? undefined : row;
}

async function expectToLoadAgain(table, row) {
  const listed = await text(
    csvRows(
      table.columns.map(({ name }) => name),
      [[row]],
    ),
  );
  const loading = readTableFile(table.name, { name: "listed", bytes: bytesOf(listed) });
  const rows = await loading.then((command) => command.rows, String);
  expect(rows, listed).toEqual([{ line: 2, cells: expect.anything() }]);
  expect(stored(table, rows[0].cells), listed).toEqual(row);
}

test.for(TABLES)(
  "a damaged row of $name is refused, or is listed and loaded again unchanged",
  async (table) => {
    const changed = fc
      .tuple(
        fc.constantFrom(...(table.defaults ?? SOUND_ROWS[table.name])),
        fc.constantFrom(...table.columns),
      )
      .chain(([row, { name }]) =>
        fc
          .oneof(damaged(row[name] ?? ""), fc.constantFrom(...AWKWARD_TEXTS, name, row[name] ?? ""))
          .map((cell) => ({ ...row, [name]: cell })),
      );
    async function read(cells) {
      const row = stored(table, cells);
      if (row) await expectToLoadAgain(table, row);
      return row !== undefined;
    }
    await resultOrRefusal(fc.noBias(changed), read, 60);
  },
);

test.for(TABLES)("any column of $name that takes an awkward text gives it back", async (table) => {
  const [sound] = table.defaults ?? SOUND_ROWS[table.name];
  await expectToLoadAgain(table, stored(table, sound));
  for (const { name } of table.columns) {
    for (const awkward of AWKWARD_TEXTS) {
      const row = stored(table, { ...sound, [name]: awkward });
      if (row) await expectToLoadAgain(table, row);
    }
  }
});
