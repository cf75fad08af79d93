import { type Finding, rejects } from "../messages.ts";
import { FIELD_NAMES, type FieldName, type Fields } from "../input/fields.ts";
import type { Transaction } from "../input/transaction.ts";
import { editCase, type Standards } from "./case-edits.ts";

export type Disposition = "accepted" | "rejected" | "void" | "dropped";

/** What a run did with one transaction. */
export interface Update<Given extends Transaction = Transaction> {
  readonly transaction: Given;
  readonly disposition: Disposition;
  /** The transaction's own. */
  readonly findings: readonly Finding[];
  /** If accepted, the whole case as it was left or deleted. Otherwise what was given. */
  readonly fields: Fields;
  /** What each changed field held before; "" if nothing. */
  readonly replaced?: Fields;
  /** The errors of the case as it was left. */
  readonly errors: readonly Finding[];
}

/** CCRS 2-5a. */
const COLLATING_SEQUENCE = ["D", "A", "C", ""];

/** One run's transactions for one case, in order of arrival, against its master record if it has one. */
export function updateCase<Given extends Transaction>(
  master: Fields | undefined,
  transactions: readonly Given[],
  standards: Standards,
): Update<Given>[] {
  let record = master;
  let addedInThisRun = false;

  function take(transaction: Given): Update<Given> {
    const { form, fileNumber, action, given, findings } = transaction;
    const refuse = (finding: Finding) => passedOver(transaction, "rejected", [finding]);
    const accept = (fields: Fields, replaced?: Fields): Update<Given> => {
      record = action === "D" ? undefined : fields;
      const errors = record ? editCase({ form, fileNumber, fields }, standards) : [];
      return { transaction, disposition: "accepted", findings, fields, replaced, errors };
    };

    const disposition = dispositionByEdits(transaction);
    if (disposition) return passedOver(transaction, disposition, findings);
    if (action === "D") return record ? accept(record) : refuse({ code: "86" });
    if (action === "A") {
      if (record) return refuse({ code: addedInThisRun ? "98" : "99" });
      addedInThisRun = true;
      return accept(given);
    }
    // CCRS 2-5a(2).
    if (addedInThisRun) return refuse({ code: "87", detail: "the case was added in this run" });
    return record ? accept(...changed(record, given)) : refuse({ code: "87" });
  }

  const rank = ({ action }: Transaction) => COLLATING_SEQUENCE.indexOf(action);
  return transactions.toSorted((a, b) => rank(a) - rank(b)).map(take);
}

/** What becomes of a transaction that never reaches the master file. */
export function dispositionByEdits({ findings }: Transaction): Disposition | undefined {
  if (findings.some(({ code }) => code === "DUPLICATE-FILE")) return "dropped";
  if (findings.some(({ code }) => code === "VOID")) return "void";
  return findings.some(rejects) ? "rejected" : undefined;
}

function passedOver<Given extends Transaction>(
  transaction: Given,
  disposition: Disposition,
  findings: readonly Finding[],
): Update<Given> {
  return { transaction, disposition, findings, fields: transaction.given, errors: [] };
}

/** CCRS 2-3b: only the fields that are given are replaced. */
function changed(record: Fields, given: Fields): [fields: Fields, replaced: Fields] {
  const fields: Partial<Record<FieldName, string>> = {};
  const replaced: typeof fields = {};
  for (const name of FIELD_NAMES) {
    const before = record[name] ?? "";
    const after = given[name] ?? before;
    if (after !== "") fields[name] = after;
    if (after !== before) replaced[name] = before;
  }
  return [fields, replaced];
}
