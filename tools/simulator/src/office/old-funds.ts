import { fiscalYearOf, plainAmount } from "@fundline/shared";
import { HEADQUARTERS, lastYearOf } from "../agency.ts";
import { balanceOf } from "../oracle/projects.ts";
import { newDocument, placeOf, reversedAtTimes, send, someProject, type Tasks } from "./desk.ts";

/** Work on funds in their last year and after it, which the office's usual taste for recent projects would miss. */
export const OLD_FUNDS: Tasks = {
  oldBusiness: [
    4,
    (desk) => {
      const year = fiscalYearOf(desk.daybook.openMonth);
      const project = someProject(desk, ({ fund }) => lastYearOf(fund) <= year);
      if (!project) return undefined;
      const share = balanceOf(project, "reserved") / BigInt(desk.dice.one(20, 100, 1000));
      const row = {
        ...placeOf(project),
        document: newDocument(desk),
        amount: plainAmount(share + 100n),
      };
      const tac = desk.dice.one("301", "301", "301", "401", "411", "179");
      if (tac !== "179") return send(HEADQUARTERS, { ...row, tac });
      const to_year = desk.dice.one("X", `${year % 10}`);
      return send(HEADQUARTERS, { ...row, tac: reversedAtTimes(desk, tac), to_year });
    },
  ],
};
