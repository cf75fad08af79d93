import type { Editor, Queryable, Sender } from "@fundline/platform";
import { regionOfOffice } from "./input/file-number.ts";
import type { ChunkBody } from "./input/split.ts";
import { readTransaction, type Transaction } from "./input/transaction.ts";
import { editCase, type Standards } from "./rules/case-edits.ts";
import { toOutcome } from "./rules/outcome.ts";
import { dispositionByEdits } from "./rules/update.ts";
import { loadClosingCodes } from "./store/master.ts";
import { type StagedLine, stagedLine } from "./store/staged.ts";
import { closingCodes, indexClosingCodes } from "./tables/closing-codes.ts";

export async function editor(
  db: Queryable | undefined,
  { processingDate: today, office }: Sender,
): Promise<Editor<ChunkBody, StagedLine[], null>> {
  const onlyRegion = regionOfOffice(office);
  const read = ({ rows, decimalComma }: ChunkBody) =>
    rows.map((row) => readTransaction(row, { today, decimalComma, onlyRegion }));
  return {
    edit: (body) => ({ findings: read(body).map(stagedLine), summary: null }),
    async *preview({ name: file }, chunks) {
      const standards = {
        today,
        closingCodes: db ? await loadClosingCodes(db) : indexClosingCodes(closingCodes.defaults),
      };
      for await (const { body } of chunks) {
        const outcomes = read(body).map((transaction) => {
          const disposition = dispositionByEdits(transaction);
          const errors = disposition ? [] : foreseenErrors(transaction, standards);
          return toOutcome({
            ...transaction,
            file,
            disposition: disposition ?? "accepted",
            errors,
          });
        });
        yield { outcomes, notices: [] };
      }
    },
  };
}

/** Without the master record, a change can be judged only by the values that it gives. */
function foreseenErrors({ form, fileNumber, action, given }: Transaction, standards: Standards) {
  if (action === "D") return [];
  const fields = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== ""));
  return editCase({ form, fileNumber, fields }, standards).filter(
    ({ field = "", found }) => action === "A" || found !== "" || field in given,
  );
}
