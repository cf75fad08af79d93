import { inquiries } from "@fundline/pas";
import { isWithin, PLACE_PARTS, placeQuery, spendingAt, type Wanted } from "../../api/funds.ts";
import { type App, type Console, notFound, page } from "../../app.ts";
import { sendPage } from "../send.ts";
import { fundsPage, noFundsPage } from "./funds.ts";

const depthOf = (place: Wanted) => PLACE_PARTS.filter((part) => place[part]).length;

/** The records just under a place, and the first level under it that offers a choice. */
function descend(lines: readonly inquiries.FundsLine[], place: Wanted, depth: number) {
  const under = lines.filter((line) => depthOf(line) > depth && isWithin(line, place));
  // A region has no records above its assignments, so a level may be empty.
  const levels = PLACE_PARTS.map((_, at) =>
    under.filter((line) => depthOf(line) === at + 1),
  ).filter((level) => level.length > 0);
  const choice = levels.findIndex((level) => level.length > 1);
  return {
    top: levels[0] ?? [],
    passed: (choice < 0 ? levels : levels.slice(0, choice)).flat(),
    below: levels[choice] ?? [],
  };
}

export function fundsPages(app: App, site: Console): void {
  const { db } = site.runtime;

  app.get(
    "/funds",
    page("read", { querystring: placeQuery }),
    async ({ query, visitor, tables }, reply) => {
      const lines = await inquiries.fundsLines(db, tables, visitor.onlyRegion);
      const depth = depthOf(query);
      const own = lines.find((line) => depthOf(line) === depth && isWithin(line, query));
      // A region has no record of a whole fund, and a new fund has none at all.
      if (!own && depth === 1 && tables.funds.has(query.fund ?? ""))
        return reply.redirect("/funds", 303);
      if (depth > 0 && !own) throw notFound("funding record");
      if (lines.length === 0) return sendPage(site, reply, noFundsPage(visitor));

      const levels = descend(lines, query, depth);
      const last = levels.passed.at(-1) ?? own;
      const [months, projects] = await Promise.all([
        spendingAt(db, visitor, query),
        last?.level === "area" ? inquiries.findProjects(db, last, undefined, query) : undefined,
      ]);
      const above = lines.filter((line) => own && depthOf(line) < depth && isWithin(own, line));
      return sendPage(
        site,
        reply,
        fundsPage(visitor, query, { own, above, ...levels, months, projects }),
      );
    },
  );
}
