import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { type Row, shorthandSheet } from "../tools/fixtures/src/index.ts";
import {
  type Agency,
  type AgencyOptions,
  newAgency,
  QUICK,
  USUAL_TABLES,
} from "./agency.fixture.ts";

export { funding } from "../tools/fixtures/src/index.ts";

const PLACE = { program: "CDB", allotment: "A", region: "05", area: "01", project: "P1" };
const PAYEE = {
  name: "City of Gary",
  address: "401 Broadway",
  city: "Gary",
  state: "IN",
  zip: "46402",
};

/** The fields that a TAC cannot do without. */
function usualFields(tac: string, date: string): Row {
  const { program, allotment, region, area, project } = PLACE;
  if (tac === "701") return { program, region, area, project, ...PAYEE };
  if (tac === "702" || tac === "703") return { program, project };
  if (tac === "310") return { program, project, date };
  if (/^4[78]/.test(tac)) return { date };
  if (tac < "040" || tac === "490") return { program, date };
  if (tac < "080") return { program, allotment, date };
  if (tac < "082") return { program, allotment, region, date };
  return tac < "101" ? { program, allotment, region, area, date } : { ...PLACE, date };
}

/** An agency that is serving, with the usual tables and these, until the test ends. */
export async function agencyWith(tables: Record<string, string> = {}, options?: AgencyOptions) {
  // A table that is given takes the place of the usual one.
  const usual = Object.keys(tables).every((name) => !(name in USUAL_TABLES));
  const from = usual ? "usual_tables" : "systems";
  const agency = await newAgency({ ...QUICK, from, ...options });
  await agency.loadTables(usual ? tables : { ...USUAL_TABLES, ...tables });
  return withShorthand(agency);
}

/** The agency, taking transactions written as "176N 1000.00 project=P2". */
export function withShorthand(agency: Agency) {
  let batches = 0;

  function enter(date: string, ...transactions: (string | string[])[]) {
    const batch = `H${String(++batches).padStart(2, "0")}`;
    const sheet = shorthandSheet(batch, transactions, (tac) => usualFields(tac, date));
    return agency.process(date, agency.write(`${batch}.csv`, sheet));
  }

  /** The output of a command that must succeed. */
  async function succeed(line: string): Promise<string> {
    const { status, stdout, stderr } = await agency.run(...line.split(" "));
    expect(status, `${line}\n${stdout}${stderr}`).toBe(0);
    return stdout + stderr;
  }

  /** The text of each file in the outbox whose path matches, by path. */
  function outbox(pattern: RegExp): Record<string, string> {
    const folder = join(agency.home, "outbox");
    const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
      pattern.test(path),
    );
    return Object.fromEntries(
      paths.toSorted().map((path) => [path, readFileSync(join(folder, path), "utf8")]),
    );
  }

  return {
    ...agency,
    enter,
    succeed,
    outbox,

    async post(date: string, ...transactions: (string | string[])[]): Promise<void> {
      const outcomes = await enter(date, ...transactions);
      expect(outcomes.filter(({ status }) => status !== "posted")).toEqual([]);
    },

    /** Every payment in every file for Treasury, as its project and cents. */
    paid: () =>
      Object.values(outbox(/\.spr$/))
        .flatMap((file) => file.match(/^[01]2.*/gm) ?? [])
        .map((line) => `${line.slice(2, 18).trim()} ${BigInt(line.slice(18, 28))}`),

    /** A fund's net balances in dollars, debits positive, without those that are zero. */
    async ledger(appropriation: string, year: string): Promise<Row> {
      const rows = (await agency.export("ledger")).filter(
        (row) => row.appropriation === appropriation && row.year === year,
      );
      const nets = rows.map(({ account, debit, credit }) => [
        account,
        Number(debit) ? debit : `-${credit}`,
      ]);
      return Object.fromEntries(nets.filter(([, net]) => Number(net) !== 0));
    },

    everyExport: () =>
      Promise.all(["projects", "funding", "ledger", "journal", "recycle"].map(agency.export)),
  };
}
