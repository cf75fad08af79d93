import { HEADQUARTERS, LOCCS, officeOf, RECEIPTS } from "../../agency.ts";
import { describeCheck } from "../../treasury/treasury.ts";
import { cite, type Posted } from "../posted.ts";
import type { Watch } from "../watcher.ts";

const PAYEE_FIELDS = ["region", "name", "address", "bank_account"];

/** Each field of a payee, with the offices that have given it the value that it has. */
type Payee = Map<string, { value: string; offices: string[] }>;

export const ownOfficeSaid: Watch = (_, breach) => {
  const payees = new Map<string, Payee>();

  function file({ tac, cells, office }: Posted): void {
    const key = `${cells.program} ${cells.project}`;
    const payee: Payee = (tac === "702" && payees.get(key)) || new Map();
    payees.set(key, payee);
    for (const field of tac === "703" ? [] : PAYEE_FIELDS) {
      const [value, before] = [cells[field], payee.get(field)];
      if (value === undefined) continue;
      payee.set(field, {
        value,
        offices: [office, ...(before?.value === value ? before.offices : [])],
      });
    }
  }

  return {
    posted(posted) {
      const { tac, office, cells, entries } = posted;
      if (tac.startsWith("70")) return file(posted);
      if (office === HEADQUARTERS || office === LOCCS) return;
      if (cells.schedule && cells.schedule.charAt(1) !== office)
        breach(`${cite(posted)} went on ${cells.schedule}, which is another office's`);
      // What a closed fund's grantees owe is kept by project number alone, under the first one's region.
      if (
        entries.some(
          ({ fund, region }) => fund !== RECEIPTS && region && officeOf(region) !== office,
        )
      )
        breach(`${cite(posted)} posted in another region`);
    },

    paid(check, { folio: { project } }) {
      const what = describeCheck(check);
      const payee = payees.get(`${project.program} ${project.number}`);
      const region = payee?.get("region")?.value ?? "none";
      if (!project.regions.has(region)) breach(`${what} went to a payee of region ${region}`);
      for (const [field, value] of Object.entries(check.payee)) {
        const said = payee?.get(field);
        if (said?.value !== value)
          breach(`${what} has the ${field} ${value}, which is not on file`);
        if (!said?.offices.some((office) => office === HEADQUARTERS || office === officeOf(region)))
          breach(`${what} has the ${field} that office ${said?.offices} gave`);
      }
    },
  };
};
