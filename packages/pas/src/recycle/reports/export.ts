import { selectPages } from "@fundline/platform";
import { printedCode } from "@fundline/shared";
import { readKey } from "../../cards/entered.ts";
import { readTransaction } from "../../input/transaction.ts";
import type { PasExport } from "../../reports/definition.ts";
import { messageLines } from "../../reports/lines.ts";
import {
  OLDEST_FIRST,
  SELECT_WAITING,
  WAITING_AT_ONCE,
  type WaitingRow,
} from "../store/recycle.ts";

export const recycleExport: PasExport = {
  columns: [
    "batch",
    "line",
    "tac",
    "modifier",
    "project",
    "amount",
    "codes",
    "file",
    "arrived_on",
    "program",
    "messages",
  ],
  async *rows(tx, tables) {
    for await (const rows of selectPages<WaitingRow>(
      tx,
      `${SELECT_WAITING} where until_turn is null order by ${OLDEST_FIRST}`,
      [],
      WAITING_AT_ONCE,
    )) {
      yield rows.map(({ entered, line, findings, file, arrived_on }) => {
        const { program, project, amount } =
          readTransaction(entered, tables, arrived_on)?.values ?? {};
        const codes = [...new Set(findings.map(({ code }) => printedCode(code)))].join(" ");
        return {
          ...readKey(entered),
          line,
          project,
          amount,
          codes,
          file,
          arrived_on,
          program,
          messages: messageLines(findings, tables).replaceAll("\n", " | "),
        };
      });
    }
  },
};
