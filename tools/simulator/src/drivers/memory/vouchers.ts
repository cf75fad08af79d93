import type { PaymentRequest, PaymentState, SubmittedLine } from "@fundline/platform";
import type { Day, Line } from "@fundline/shared";
import {
  type AuditedVersion,
  changedWithoutRight,
  type ContractChange,
  contractHistory,
  contracts,
  editGroup,
  editTransmission,
  type Group,
  isFatal,
  paidOtherwise,
  paidTwice,
  planPayments,
  replacedInPas,
  secondRows,
  setOffBeyondDebt,
  type SetOffs,
  tableFault,
  updateVouchers,
  type Version,
  WHOLLY_SET_OFF,
} from "@fundline/tracs/parts";
import type { TableCommand } from "@fundline/update";
import { tryCommand } from "./tables.ts";

export interface PayerInMemory {
  submit(requests: readonly PaymentRequest[]): SubmittedLine[];
  follow(line: SubmittedLine, asked: PaymentRequest): PaymentState;
}

/** TRACS's contracts and vouchers. */
export function openVoucherFile(payer: PayerInMemory) {
  const history: ContractChange[] = [];
  const versions: Version[] = [];
  const sendings = new Map<
    Version,
    { line?: SubmittedLine; asked: PaymentRequest; setOffs?: SetOffs }
  >();
  /** By its text: whether every copy of a transmission was refused by the contracts table. */
  const received = new Map<string, boolean>();
  const firstBilled = new Map<string, number>();
  const table = {
    rows: contracts.defaults ?? [],
    contracts: contractHistory(history, firstBilled),
  };
  let lastId = 0;

  const followed = (wanted: readonly Version[]): AuditedVersion[] =>
    wanted.map((version) => {
      const sending = sendings.get(version);
      if (!sending) return version;
      const { line, asked, setOffs } = sending;
      const payment = line ? payer.follow(line, asked) : WHOLLY_SET_OFF;
      return { ...version, asked, setOffs, payment };
    });

  return {
    /** Whether it was accepted. */
    changeContracts(command: TableCommand, today: Day): boolean {
      const { changes, after, faulty } = tryCommand(contracts, table.rows, command, today);
      const orphans = changes.some(
        ({ key, after: row }) => !row && versions.some(({ contract }) => contract === key),
      );
      if (faulty || orphans || secondRows(changes, after).length > 0) return false;
      for (const { key, after: row = null } of changes)
        history.push({ revision: history.length + 1, key, row });
      Object.assign(table, { rows: after, contracts: contractHistory(history, firstBilled) });
      return true;
    },

    /** Gives the voucher's ID, if it was accepted. */
    receive(text: string, today: Day): string | undefined {
      const records = text.trimEnd().split("\n");
      const group = records.map((record, at) => ({
        line: at + 1,
        text: record.trimEnd(),
      })) as Group & Line[];
      if (editGroup(group, today).findings.some(isFatal)) return undefined;
      const transmission = editTransmission(group);
      const { header } = transmission;
      if (!header || received.get(text) === false) return undefined;
      received.set(text, tableFault(transmission, header, table) !== undefined);
      const file = { contracts: table.contracts, versions: followed(versions), lastId };
      const made = updateVouchers(transmission, header, file, today, text).versions;
      versions.push(...made);
      for (const { contract, revision } of made)
        if (!firstBilled.has(contract)) firstBilled.set(contract, revision);
      lastId = file.lastId;
      return made[0]?.voucher_id;
    },

    sendForPayment(today: Day): void {
      const plan = planPayments(
        { contracts: table.contracts, versions: followed(versions) },
        today,
      );
      const due = [...plan].flatMap(([id, { request, setOffs }]) => {
        const version = request && versions.findLast(({ voucher_id }) => voucher_id === id);
        return version ? [{ version, asked: request, setOffs }] : [];
      });
      const requests = due.map(({ asked }) => asked).filter(({ amount }) => amount > 0n);
      const lines = requests.length > 0 ? payer.submit(requests) : [];
      for (const { version, asked, setOffs } of due)
        sendings.set(version, { line: lines[requests.indexOf(asked)], asked, setOffs });
    },

    verify(): string[] {
      const all = followed(versions);
      return [
        ...replacedInPas(all),
        ...paidTwice(table.contracts, all),
        ...paidOtherwise(table.contracts, all),
        ...changedWithoutRight(all),
        ...setOffBeyondDebt(all),
      ];
    },
  };
}
