import { asRead, type Message } from "@fundline/shared";
import { FIELD_NAMES, type Fields } from "../input/fields.ts";
import type { Form } from "../input/forms.ts";
import { blankFor, readTransaction } from "../input/transaction.ts";
import { type Finding, isReportable } from "../messages.ts";
import { editCase, type Standards } from "./case-edits.ts";
import { messagesFor } from "./outcome.ts";
import { updateCase } from "./update.ts";

/** One addition or change, as a person gives it. In a change, "" blanks a field. */
export interface Draft {
  readonly form: Form;
  readonly fileNumber: string;
  readonly action: "A" | "C";
  readonly fields: Fields;
}

export interface TriedDraft {
  readonly fileNumber: string;
  /** The transaction, as a spreadsheet's row. */
  readonly cells: Readonly<Record<string, string>>;
  readonly faults: readonly Message[];
}

/**
 * Tries a draft by a run's own rules. A run keeps invalid data because its sender is not there to
 * ask. Here they are, so whatever invalid data the draft itself brings is a fault.
 */
export function tryDraft(
  { form, fileNumber, action, fields }: Draft,
  master: Fields | undefined,
  standards: Standards,
  onlyRegion: string | undefined,
): TriedDraft {
  const cells: Record<string, string> = { form: form.number, action, file_number: fileNumber };
  for (const name of FIELD_NAMES) {
    const given = fields[name];
    if (given === undefined) continue;
    const cell = asRead(given) || (action === "C" && master?.[name] && blankFor(form, name));
    if (cell) cells[name] = cell;
  }
  const transaction = readTransaction({ line: 2, cells }, { today: standards.today, onlyRegion });
  const [update] = updateCase(master, [transaction], standards);
  const before = master ? editCase({ ...transaction, fields: master }, standards) : [];
  const isOwn = ({ code, field }: Finding) =>
    Boolean(field && update?.replaced && field in update.replaced) ||
    !before.some((old) => old.code === code && old.field === field);
  const isInvalid = (error: Finding) =>
    !isReportable([error]) || error.code === "INVALID-DATA" || error.code === "OTHER-AUTHORITY";
  return {
    fileNumber: transaction.fileNumber,
    cells,
    faults: messagesFor(
      update?.findings ?? [],
      update?.errors.filter((error) => isOwn(error) && isInvalid(error)),
    ),
  };
}
