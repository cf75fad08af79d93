import type { RunOrders } from "@fundline/platform";
import { FIRST_LINE, type Step } from "../../script.ts";
import type { Driver } from "../driver.ts";
import { correctionOf, runOrders, sheetRows, tableCommand, transmission } from "../orders.ts";
import { toEntry, toLine } from "../readings.ts";
import { closeMonth, closeYear, isRefused } from "./closes.ts";
import { makeCorrection, postFile, retryRecycleFile } from "./cycles.ts";
import { payerIn, schedulePayments } from "./payments.ts";
import { emptyStore, oldestFirst } from "./store.ts";
import { openTableFile } from "./tables.ts";
import { verifyBooks } from "./verify.ts";
import { openVoucherFile } from "./vouchers.ts";

/** The product's own edits and rules, called in the writer's order, with no database. */
export function inMemory(store = emptyStore()): Driver {
  const { books } = store;
  const tableFile = openTableFile(store);
  const voucherFile = openVoucherFile(payerIn(store));
  let voucherId: string | undefined;
  /** The files that have been taken in, by their content. */
  const files = new Map<string, string>();

  function earlierCopy(content: string) {
    const processingDate = files.get(content);
    if (!processingDate) files.set(content, books.today);
    return processingDate ? { name: "batch.csv", processingDate } : undefined;
  }

  async function run(orders: RunOrders): Promise<boolean> {
    const { routine, final, omit } = orders;
    if (routine === "month-end" || routine === "year-end") {
      if (isRefused(store, orders)) return false;
      if (!final || !store.opened) return true;
      if (routine === "month-end") closeMonth(store, orders);
      else closeYear(store, tableFile, orders);
    } else if (final) {
      if (routine === "daily" && !omit.includes("vouchers"))
        voucherFile.sendForPayment(books.today);
      if (!omit.includes("cycle")) retryRecycleFile(store);
      if (routine === "daily" && !omit.includes("payments")) await schedulePayments(store);
    }
    return true;
  }

  /** Whether it was accepted. */
  async function perform(step: Step): Promise<boolean> {
    switch (step.verb) {
      case "send": {
        const rows = sheetRows(step);
        const duplicateOf = earlierCopy(JSON.stringify(rows));
        postFile(
          store,
          rows.map((row, at) => [FIRST_LINE + at, 1, row]),
          { duplicateOf },
        );
        retryRecycleFile(store);
        return true;
      }
      case "voucher":
        voucherId = voucherFile.receive(transmission(step), step.day);
        return voucherId !== undefined;
      case "run":
        return run(runOrders(step));
      case "load":
      case "unload":
        return (step.words[0] === "contracts" ? voucherFile.changeContracts : tableFile.change)(
          tableCommand(step),
          step.day,
        );
      default: {
        const accepted = makeCorrection(store, correctionOf(step));
        retryRecycleFile(store);
        return accepted;
      }
    }
  }

  return {
    async take(step) {
      const seen = store.journal.length;
      books.today = step.day;
      books.cycleId = ++store.submission;
      books.requests.length = 0;
      voucherId = undefined;
      const refused = !(await perform(step));
      return {
        refused,
        lines: store.register.splice(0),
        journal: store.journal
          .slice(seen)
          .map((row, at) => toEntry(seen + at + 1, row.tac + row.modifier, row)),
        waiting: oldestFirst(store).map(({ batch, line, entered, findings }) =>
          toLine(batch.number, line, "recycled", entered, findings),
        ),
        paymentFiles: store.paymentFiles.splice(0),
        voucherId,
      };
    },
    verify: async () => [...verifyBooks(store), ...voucherFile.verify()],
    close: async () => {},
  };
}
