import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pas } from "@fundline/pas";
import { snapshot } from "@fundline/platform";
import { csvRows, readAmount, render, sum } from "@fundline/shared";
import { parse } from "csv-parse/sync";
import { expect } from "vitest";

export const REPORT_IDS = pas.reports.map(({ id }) => id);

export const cents = (dollars) => (dollars ? readAmount(dollars).value : 0n);

export const total = (rows, key) => sum(rows.map((row) => cents(row[key])));

export const where = (rows, wanted) =>
  rows.filter((row) => Object.entries(wanted).every(([key, value]) => row[key] === value));

/** Each row as one line of these columns, with whole dollars plain and `-` for a blank. */
export const lines = (rows, keys) =>
  rows.map((row) =>
    keys
      .split(" ")
      .map((key) => row[key].replace(/\.00$/, "") || "-")
      .join(" "),
  );

async function gathered(content) {
  const parts = [];
  for await (const part of content) parts.push(Buffer.from(part));
  return Buffer.concat(parts);
}

/** An agency's ways to post transactions and to read reports. `usual` fills the fields that a transaction leaves out. */
export function withReaders(agency, usual = {}) {
  let batches = 0;

  const bytes = (id, format, { asOf, month, ...filters } = {}) =>
    snapshot(agency.db, async (tx) => {
      const definition = pas.reports.find((report) => report.id === id);
      const request = { asOf, month, filters, today: "2025-12-01" };
      return gathered(render(await definition.open(tx, request), format));
    });

  /** One batch, with a transaction to a line: "176N 1000 project=P1". A `_` in a value is a blank. */
  async function enter(date, text, office = "H") {
    const batch = office + (++batches).toString(36).toUpperCase().padStart(2, "0");
    const rows = text
      .trim()
      .split("\n")
      .map((line, at) => {
        const [tac, ...words] = line.trim().split(/\s+/);
        const given = words
          .map((word) => (word.includes("=") ? word.split(/=(.*)/) : ["amount", word]))
          .map(([name, value]) => [name, value.replaceAll("_", " ")]);
        const own = Object.fromEntries(given);
        return {
          batch,
          tac,
          ...fieldsFor(tac, date, `${batch}${at}`, { ...usual, ...own }),
          ...own,
        };
      });
    const columns = [...new Set(rows.flatMap(Object.keys))];
    return agency.process(
      date,
      agency.write(`${batch}.csv`, await gathered(csvRows(columns, [rows]))),
    );
  }

  return {
    ...agency,
    bytes,
    enter,
    text: async (id, request) => `${await bytes(id, "text", request)}`,
    rows: async (id, request) => parse(await bytes(id, "csv", request), { columns: true }),

    async post(date, text, office) {
      const outcomes = await enter(date, text, office);
      expect(outcomes.filter(({ status }) => status !== "posted")).toEqual([]);
    },

    async routine(date, ...words) {
      const { status, stdout, stderr } = await agency.run("run", ...words, "--date", date);
      expect(status, stdout + stderr).toBe(0);
    },

    outbox: () =>
      readdirSync(join(agency.home, "outbox"), { recursive: true })
        .filter((path) => path.includes(".") && !path.startsWith("."))
        .toSorted(),
  };
}

const PAYEE = { name: "Town Hall", address: "1 Main St", city: "Gary", state: "IN", zip: "46402" };

function fieldsFor(tac, date, document, { program, allotment, region, area }) {
  if (tac === "841") return {};
  if (tac === "701") return { program, region, area, ...PAYEE };
  if (tac < "040" || tac === "050") return { program, date };
  if (tac < "080") return { program, date, allotment };
  if (tac < "082") return { program, date, allotment, region };
  const paid = tac.startsWith("3") ? { document } : {};
  return { program, date, region, area, ...(/^[23]76/.test(tac) ? {} : { allotment }), ...paid };
}
