import { createHash } from "node:crypto";
import {
  type EditedChunk,
  insertRows,
  type Payer,
  type PostedFile,
  selectOne,
  type Writing,
} from "@fundline/platform";
import { addTallies, countOutcome, emptyTally, plainAmount, type Tally } from "@fundline/shared";
import { CATALOGUE, isFatal } from "../messages.ts";
import { type Edited, noCounts } from "../input/edit.ts";
import { atRecord } from "../input/records.ts";
import type { Group } from "../input/split.ts";
import { editTransmission } from "../input/transmission-edit.ts";
import { headerOf, type Receipt } from "../rules/receipt.ts";
import { payable, type VoucherFile } from "../rules/voucher-file.ts";
import {
  contractOf,
  placeOf,
  tableFault,
  updateVouchers,
  voucherRecords,
} from "../rules/vouchers.ts";
import { linesRefusedByTable } from "../store/receipts.ts";
import { readAround, readContracts } from "../store/vouchers.ts";

export async function postFile(
  payer: Payer,
  writing: Writing,
  file: PostedFile<null>,
  chunks: AsyncIterable<EditedChunk<Group[], Edited[]>>,
): Promise<Tally> {
  const contracts = await readContracts(writing.tx);
  let tally = emptyTally();
  for await (const chunk of chunks)
    tally = addTallies(tally, await postChunk(payer, writing, file, contracts, chunk));
  return tally;
}

/** Load, decide, write. */
async function postChunk(
  payer: Payer,
  { tx, submission, settings }: Writing,
  file: PostedFile<null>,
  contracts: VoucherFile["contracts"],
  { body, findings }: EditedChunk<Group[], Edited[]>,
): Promise<Tally> {
  const unmatched = file.duplicateOf ? await linesRefusedByTable(tx, submission.fileId) : undefined;
  const groups = body.map((group, at) => {
    const edited = findings[at] ?? { findings: [], submitted: noCounts(), passed: noCounts() };
    const transmission = edited.findings.some(isFatal) ? undefined : editTransmission(group);
    const header = transmission?.header;
    // Its sender had nothing to correct, and so sends the same bytes once the table is mended.
    const retried =
      header && unmatched?.has(header.line) && !tableFault(transmission, header, { contracts });
    const duplicateOf = retried ? undefined : file.duplicateOf;
    return { group, edited, duplicateOf, transmission: duplicateOf ? undefined : transmission };
  });

  const places = groups.flatMap(({ transmission }) => {
    const header = transmission?.header;
    const contract = header && contractOf(header, { contracts });
    return contract
      ? voucherRecords(transmission).map((record) => placeOf(header, contract, record))
      : [];
  });
  const onFile = await readAround(tx, payer, contracts, places);
  const { lastId, bookedOn } = await selectOne<{ lastId: number; bookedOn: string }>(
    tx,
    `select coalesce((select max(voucher_id) from tracs.version), '0')::integer as "lastId",
            greatest((select booked_on from tracs.version order by id desc limit 1), $1) as "bookedOn"`,
    [submission.processingDate],
  );
  const voucherFile: VoucherFile = { contracts, versions: onFile, lastId };

  const tally = emptyTally();
  const processedAt = new Date()
    .toLocaleTimeString("en-GB", { timeZone: settings.timeZone })
    .replaceAll(":", "");
  const decided = groups.map(({ group, edited, duplicateOf, transmission }) => {
    const [{ line, text: opening }] = group;
    const update =
      transmission?.header &&
      updateVouchers(transmission, transmission.header, voucherFile, bookedOn, digestOf(group));
    const versions = update?.versions ?? [];
    const receipt: Receipt = {
      ...(duplicateOf
        ? dropped(duplicateOf, line, opening)
        : { ...edited, findings: [...edited.findings, ...(update?.findings ?? [])] }),
      file: file.name,
      line,
      opening,
      status: duplicateOf ? "dropped" : versions.length > 0 ? "posted" : "rejected",
      vouchers: versions.map((version) => ({
        voucher_id: version.voucher_id,
        action: version.action,
        contract: version.contract,
        month: version.month,
        payable: plainAmount(payable(version)),
        withheld: plainAmount(version.offsets + version.from_reserves),
      })),
      processedOn: submission.processingDate,
      processedAt,
    };
    countOutcome(tally, receipt.status, receipt.findings, CATALOGUE);
    return { receipt, versions };
  });

  const source = (line: number) => ({ submission_id: submission.id, line });
  await insertRows(
    tx,
    "tracs.version",
    decided.flatMap(({ receipt, versions }) =>
      versions.map((version) => ({ ...version, ...source(receipt.line) })),
    ),
  );
  await insertRows(
    tx,
    "tracs.receipt",
    decided.map(({ receipt }) => ({
      ...source(receipt.line),
      cycle_id: submission.cycleId,
      troubled: receipt.findings.length > 0,
      receipt,
    })),
  );
  return tally;
}

function digestOf(group: Group): string {
  const records = group.map(({ text }) => text.trimEnd());
  return createHash("sha256").update(records.join("\n")).digest("hex");
}

function dropped(
  { name, processingDate }: NonNullable<PostedFile<null>["duplicateOf"]>,
  line: number,
  opening: string,
): Edited {
  const finding = atRecord(headerOf({ line, opening }), "V3", {
    detail: `it was taken in as ${name} on ${processingDate}`,
  });
  return { findings: [finding], submitted: noCounts(), passed: noCounts() };
}
