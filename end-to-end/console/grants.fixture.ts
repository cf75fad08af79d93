import { expect } from "vitest";
import { openConsole } from "./console.fixture.ts";

export const FUND = "/funds/0162/X/CDB";

export const grantPath = (project) => `/projects/0162/X/CDB/${project}`;

export const GARY = {
  name: "City of Gary",
  address: "401 Broadway",
  city: "Gary",
  state: "IN",
  zip: "46402",
};

/** Empty books under the two-person control, where ada and the regions enter and ben approves. */
export async function openGrantsOffice(options) {
  const site = await openConsole(options);
  await site.agency.run("init", "--agency", "Valley Grants", "--station", "12345678");
  await site.agency.loadTables();
  await site.addUsers({
    ada: { role: "accountant", office: "H" },
    ben: { role: "controller", office: "H", approver: true },
    viewer: { role: "viewer", office: "H" },
    chicago: { role: "accountant", office: "05" },
    dallas: { role: "accountant", office: "06" },
  });

  const send = (user, path, form, fields, more) =>
    site.ask(user, `/api${path}/forms/${form}`, { json: { fields, ...more } });

  return {
    ...site,
    send,

    /** Enters a form by the API, all of which must post. */
    async enter(...given) {
      const answer = await send(...given);
      expect(answer.status, answer.text).toBe(202);
      const { steps, file } = answer.json();
      expect(file.tally.posted).toBe(steps.length);
      return answer.json();
    },

    /** Runs the daily routine, and gives the schedule that then waits for ben. */
    async prepare() {
      await site.ask("ben", "/api/runs", { json: { routine: "daily", final: true } });
      await site.idle();
      return (await site.get("ben", "/api/approvals")).find(({ kind }) => kind === "schedule");
    },
  };
}
