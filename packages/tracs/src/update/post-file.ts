import {
  type EditedChunk,
  insertRows,
  type Payer,
  type PostedFile,
  selectOne,
  type Writing,
} from "@fundline/platform";
import { addTallies, countOutcome, emptyTally, plainAmount, type Tally } from "@fundline/shared";
import { CATALOGUE, isFatal } from "../catalogue.ts";
import { type Edited, noCounts } from "../input/edit.ts";
import { atRecord } from "../input/records.ts";
import type { Group } from "../input/split.ts";
import { editTransmission } from "../input/transmission-edit.ts";
import { headerOf, type Receipt } from "../reports/receipt.ts";
import {
  contractFault,
  contractOf,
  payable,
  updateVouchers,
  voucherKey,
  type VoucherFile,
  voucherMonth,
  voucherRecords,
} from "../rules/vouchers.ts";
import { linesWithoutContract } from "../store/receipts.ts";
import { isWithPayer, readContracts, readStanding } from "../store/vouchers.ts";
import { contractKey } from "../tables/contracts.ts";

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
  const unmatched = file.duplicateOf
    ? await linesWithoutContract(tx, submission.fileId)
    : undefined;
  const groups = body.map((group, at) => {
    const edited = findings[at] ?? { findings: [], submitted: noCounts(), passed: noCounts() };
    const transmission = edited.findings.some(isFatal) ? undefined : editTransmission(group);
    const header = transmission?.header;
    // Its sender had nothing to correct, and so sends the same bytes once the contract is loaded.
    const retried =
      header &&
      unmatched?.has(header.line) &&
      !contractFault(header, contractOf(header, { contracts }));
    const duplicateOf = retried ? undefined : file.duplicateOf;
    return { group, edited, duplicateOf, transmission: duplicateOf ? undefined : transmission };
  });

  const keys = groups.flatMap(({ transmission }) => {
    const contract = transmission?.header && contractOf(transmission.header, { contracts });
    return transmission && contract
      ? voucherRecords(transmission).map(
          (record) => [contractKey(contract), voucherMonth(record)] as const,
        )
      : [];
  });
  const vouchers = (await readStanding(tx, payer, keys)).map(
    ({ id: _id, booked_on: _on, sending: _sending, payment, ...version }) =>
      [voucherKey(version), { ...version, goneForPayment: isWithPayer(payment) }] as const,
  );
  const { lastId, bookedOn } = await selectOne<{ lastId: number; bookedOn: string }>(
    tx,
    `select coalesce((select max(voucher_id) from tracs.version), '0')::integer as "lastId",
            greatest((select booked_on from tracs.version order by id desc limit 1), $1) as "bookedOn"`,
    [submission.processingDate],
  );
  const voucherFile: VoucherFile = { contracts, vouchers: new Map(vouchers), lastId };

  const tally = emptyTally();
  const processedAt = new Date()
    .toLocaleTimeString("en-GB", { timeZone: settings.timeZone })
    .replaceAll(":", "");
  const decided = groups.map(
    ({ group: [{ line, text: opening }], edited, duplicateOf, transmission }) => {
      const update =
        transmission?.header && updateVouchers(transmission, transmission.header, voucherFile);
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
    },
  );

  const source = (line: number) => ({ submission_id: submission.id, line });
  await insertRows(
    tx,
    "tracs.version",
    decided.flatMap(({ receipt, versions }) =>
      versions.map((version) => ({ ...version, ...source(receipt.line), booked_on: bookedOn })),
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
