import { waitingApprovals } from "@fundline/platform";
import { lastDayOf, monthOf, shiftMonth, UserError } from "@fundline/shared";
import { z } from "zod";
import { beginningOf, monthsEnd, naming } from "../../api/begin.ts";
import { sheetContent, WITH_SHEETS } from "../../api/sheets.ts";
import { usersOf } from "../../api/users.ts";
import { type App, type Console, page } from "../../app.ts";
import { byId, ticked, typed } from "../../schemas.ts";
import { orSayWhy, redirectWith, sendPage } from "../send.ts";
import { beginPage } from "./begin.ts";
import { openingPage } from "./opening.ts";

const sheets = z.object({
  asOf: monthsEnd,
  funds: sheetContent,
  funds_name: typed,
  awards: sheetContent,
  awards_name: typed,
});

export function beginPages(app: App, site: Console): void {
  const { nameAgency, read, tryOpening, open, hasEntries } = beginningOf(site);

  app.get("/begin", page("control", {}), async ({ visitor, tables }, reply) => {
    const [waiting] = await waitingApprovals(site.runtime.db, "opening");
    const progress = {
      agency: tables.agency,
      users: await usersOf(site).list(visitor),
      lastMonthsEnd: lastDayOf(shiftMonth(monthOf(site.today()), -1)),
      awaits: waiting?.id,
      hasEntries: await hasEntries(),
    };
    return sendPage(site, reply, beginPage(visitor, progress));
  });

  app.post(
    "/begin/agency",
    page("control", { body: naming.extend({ onePerson: ticked }) }),
    ({ visitor, body }, reply) =>
      orSayWhy(site, reply, "/begin", async () => {
        const { awaits } = await nameAgency(visitor, body);
        return redirectWith(
          site,
          reply,
          "/begin",
          "success",
          awaits ? `That waits for approval ${awaits}.` : "The agency is named.",
        );
      }),
  );

  app.post(
    "/begin/openings",
    { ...WITH_SHEETS, ...page("control", { body: sheets }) },
    ({ visitor, body }, reply) =>
      orSayWhy(site, reply, "/begin", async () => {
        const funds = { name: body.funds_name, content: body.funds };
        const awards = { name: body.awards_name, content: body.awards };
        const { id, unread } = await tryOpening(visitor, { asOf: body.asOf, funds, awards });
        const path = `/begin/openings/${id}`;
        return unread.length > 0
          ? redirectWith(site, reply, path, "warning", ...unread)
          : reply.redirect(path, 303);
      }),
  );

  app.get(
    "/begin/openings/:id",
    page("see-agency", { params: byId }),
    async ({ visitor, params }, reply) =>
      sendPage(site, reply, openingPage(visitor, await read(params.id))),
  );

  app.post("/begin/openings/:id", page("control", { params: byId }), ({ visitor, params }, reply) =>
    orSayWhy(site, reply, "/begin", async () => {
      const { opened, awaits, refusal } = await read(await open(visitor, params.id));
      if (!opened && !awaits)
        throw new UserError(
          `the books were not opened: ${refusal ?? "the sheets no longer pass their trial"}`,
        );
      return opened
        ? redirectWith(site, reply, "/funds", "success", "The books are open.")
        : redirectWith(
            site,
            reply,
            "/begin",
            "success",
            "The opening now waits for the second person.",
          );
    }),
  );
}
