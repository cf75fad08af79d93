import type { Books } from "../../books/rules/contract.ts";
import { DECIMAL_COMMA, type Entered } from "../../cards/entered.ts";
import { FIELDS, isFieldName } from "../../cards/fields.ts";
import { BATCH_HEADER, HEADER_LAYOUT } from "../../cards/layouts.ts";
import { type FieldChange, overtype } from "../../cards/overtype.ts";
import { addToTotals, outOfBalance } from "../../input/control-totals.ts";
import { isGrouped } from "../../input/groups.ts";
import { readTransaction, type Transaction } from "../../input/transaction.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import type { Amendment, Corrected, Correction } from "./amendment.ts";
import type { Batch } from "./batches.ts";
import { clear, HEADER_LINE, hold, type Waiting, waitingIn, waitingKey } from "./recycle-file.ts";
import { release } from "./release.ts";

// Changes to and deletions from the error recycle file (PAS 7-3e, 7-7).

/** The correction that an 801 or 802 asks for. */
export function correctionIn({ tac, values, entered }: Transaction): Correction {
  const { target_batch: batch = "", target_line = 0n, field = "", value = "" } = values;
  if (tac.rule === "delete-waiting") return { batch, line: Number(target_line) };
  const name = field.toLowerCase();
  const isAmount = isFieldName(name) && FIELDS[name].kind === "amount";
  // On a card, an amount with no decimal point is punched as everywhere else: in cents.
  const inCents = isAmount && typeof entered === "string" && /^\d+$/.test(value);
  const withComma =
    isAmount &&
    (typeof entered === "string" ? false : DECIMAL_COMMA in entered || /,\d\d?$/.test(value));
  const typed = inCents
    ? value.padStart(3, "0").replace(/\d\d$/, ".$&")
    : withComma
      ? value.replaceAll(".", "").replace(",", ".")
      : value;
  return { batch, line: Number(target_line), changes: [[name, typed]] };
}

export function correct(books: Books, correction: Correction, office: string): Corrected {
  const corrected = amend(books, correction, office);
  for (const amendment of corrected.amendments) books.changes.corrections.push(amendment);
  return corrected;
}

function amend(books: Books, correction: Correction, office: string): Corrected {
  const { batch: number, line, changes, reason } = correction;
  const refused = (detail: string): Corrected => ({
    findings: [{ code: changes ? "138" : "112", detail }],
    amendments: [],
  });
  if (office !== HEADQUARTERS && !number.startsWith(office)) {
    return {
      findings: [
        { code: "140", field: "target_batch", detail: `batch ${number} is another office's` },
      ],
      amendments: [],
    };
  }
  if (reason !== undefined) return release(books, { ...correction, reason });
  const batch = books.batchNumbers.get(number);
  if (!batch?.waiting) return refused(`batch ${number} has nothing on the recycle file`);
  const waiting = books.recycle.get(waitingKey({ batch, line }));
  const onHeader = line === HEADER_LINE || (line === batch.header?.line && changes !== undefined);
  if (!onHeader && waiting?.batch !== batch)
    return refused(`line ${line} of batch ${number} is not on the recycle file`);

  const outcome = !changes
    ? waitingIn(books, batch, onHeader ? undefined : line).map((target) => remove(books, target))
    : waiting && !onHeader
      ? change(books, waiting, changes)
      : changeHeader(books, batch, changes);
  if (typeof outcome === "string") return refused(outcome);

  books.changes.batches.add(batch);
  if (
    batch.state === "out-of-balance" &&
    !outOfBalance(batch.header, batch.computed, batch.needsHeader)
  )
    batch.state = "balanced";
  return { findings: [], amendments: outcome };
}

function retyped(
  books: Books,
  entered: Entered,
  layout: Transaction["layout"],
  changes: readonly FieldChange[],
): { entered: Entered } | string {
  let current = entered;
  for (const fieldChange of changes) {
    const { value, problem } = overtype(current, layout, fieldChange, books.today);
    if (problem !== undefined) return problem;
    current = value;
  }
  return { entered: current };
}

const AS_ACCEPTED = ["program", "project", "document", "amount", "amount_2"] as const;

function change(
  books: Books,
  waiting: Waiting,
  changes: readonly FieldChange[],
): Amendment[] | string {
  const { batch, line, entered: before } = waiting;
  const read = (entered: Entered) => readTransaction(entered, books.tables, batch.arrivedOn);
  const changed = retyped(books, before, read(before)?.layout ?? {}, changes);
  if (typeof changed === "string") return changed;
  const [was, is] = [read(before)?.values, read(changed.entered)?.values];
  const fixed = batch.requested && AS_ACCEPTED.find((field) => was?.[field] !== is?.[field]);
  if (fixed)
    return `a voucher is paid as it was accepted, so its ${fixed} cannot change here; delete the line, and correct the voucher or its contract`;
  if (batch.state === "out-of-balance") {
    addToTotals(batch.computed, read(before), -1);
    addToTotals(batch.computed, read(changed.entered));
  }
  // A line of a group is never tried without the rest.
  const cycleId = isGrouped(read(before)) ? waiting.cycleId : null;
  hold(books, { ...waiting, entered: changed.entered, cycleId, releasedAfter: undefined });
  books.changes.amendments.push({ submissionId: batch.submissionId, line });
  return [{ batch: batch.number, line, before, after: changed.entered }];
}

/** A batch that came without a header is given one, which then counts as a line. */
function changeHeader(
  books: Books,
  batch: Batch,
  changes: readonly FieldChange[],
): Amendment[] | string {
  if (batch.state === "balanced")
    return `batch ${batch.number} is in balance, so its header stands`;
  const stray = changes.find(([field]) => isFieldName(field) && !(field in HEADER_LAYOUT));
  if (stray) return `a header has no ${stray[0]}`;
  const { line, entered: before } = batch.header ?? {
    line: HEADER_LINE,
    entered: { batch: batch.number, tac: BATCH_HEADER },
  };
  const changed = retyped(books, before, HEADER_LAYOUT, changes);
  if (typeof changed === "string") return changed;
  if (!batch.header) batch.computed.count++;
  batch.header = { line, entered: changed.entered };
  return [{ batch: batch.number, line, before, after: changed.entered }];
}

export function remove(books: Books, waiting: Waiting): Amendment {
  const { batch, line, entered } = waiting;
  if (batch.state === "out-of-balance")
    addToTotals(batch.computed, readTransaction(entered, books.tables, batch.arrivedOn), -1);
  clear(books, waiting);
  return { batch: batch.number, line, before: entered };
}
