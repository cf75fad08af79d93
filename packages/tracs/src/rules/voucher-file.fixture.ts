import { isFatal } from "../messages.ts";
import { editGroup, NO_ID_YET } from "../input/edit.ts";
import { editTransmission } from "../input/transmission-edit.ts";
import { changed, DELETION, PLAIN } from "../input/typed.fixture.ts";
import { contractHistory } from "../tables/contract-history.ts";
import { contractKey } from "../tables/contracts.ts";
import { planPayments, statusOf } from "./payment.ts";
import { vouchersIn } from "./voucher-file.ts";
import { updateVouchers } from "./vouchers.ts";

const TODAY = "2025-03-14";

/** A Section 8 contract, paid by the PAS project A. */
export const FIRST = {
  contract: "IL01",
  project_number: "07135001",
  subsidy_type: "1",
  units: "100",
  program: "CDB",
  project: "A",
};
export const SECOND = { ...FIRST, contract: "IL02" };

const tenDigits = (number) =>
  number < 0 ? `-${`${-number}`.padStart(9, "0")}` : `${number}`.padStart(10, "0");

/** The header's CA fields are filled for a `forwarded` group, an approval or a `caId`. */
function addressed(records, { under = FIRST, from = "TRACM00001", caId, forwarded, approved }) {
  const { contract = "", project_number = "", subsidy_type } = under;
  const numbers = project_number.padEnd(8) + contract.padEnd(11);
  const own = changed(records, [1, 184, subsidy_type], [1, 195, numbers], [1, 220, from]);
  return forwarded || caId || approved !== undefined
    ? changed(own, [1, 268, caId ?? ""], [1, 283, "03122025CA SYSTEM"], [1, 311, "4.1"])
    : own;
}

/** A MAT30 for so many dollars, for April 2025 unless a `month` (MMYYYY) is given. */
export function mat30(dollars, how = {}) {
  const { corrects = NO_ID_YET, month = "042025", approved } = how;
  const billed = changed(
    addressed(PLAIN, how),
    [3, 7, `${tenDigits(corrects)}${month.slice(0, 2)}01${month.slice(2)}`],
    [3, 118, tenDigits(dollars)],
    [3, 132, tenDigits(0)],
    [3, 206, tenDigits(dollars)],
  );
  if (approved === undefined) return billed;
  const approval = tenDigits(approved) + "0".repeat(70) + tenDigits(approved);
  return changed(billed, [3, 350, approval], [3, 480, "03112025"]);
}

const mat31 = (id, how = {}) => changed(addressed(DELETION, how), [2, 18, tenDigits(id)]);

/** A voucher file in memory, with a payer that pays all that it is asked to. */
export function givenContracts(...rows) {
  const changes = [];
  const file = { contracts: contractHistory([]), versions: [], lastId: 0 };
  const latest = (id) => file.versions.findLast(({ voucher_id }) => voucher_id === tenDigits(id));

  function load(...loaded) {
    for (const row of loaded)
      changes.push({ revision: changes.length + 1, key: contractKey(row), row });
    const billed = file.versions.toReversed().map(({ contract, revision }) => [contract, revision]);
    file.contracts = contractHistory(changes, new Map(billed));
  }

  /** Gives the codes of its messages. */
  function take(records, day = TODAY, digest = "") {
    const group = records.map((text, at) => ({ line: at + 1, text: text.trimEnd() }));
    const edited = editGroup(group, day).findings;
    const transmission = editTransmission(group);
    const updated = edited.some(isFatal)
      ? []
      : updateVouchers(transmission, transmission.header, file, day, digest).findings;
    return [...edited, ...updated].map(({ code }) => code).join(" ");
  }

  load(...rows);
  return {
    file,
    load,
    latest,
    take,
    send: (dollars, how) => take(mat30(dollars, how)),
    delete: (id, how) => take(mat31(id, how)),
    /** Adds a version that the rules would refuse, as an earlier release may have. */
    store: (like, differences) =>
      file.versions.push({
        ...latest(like),
        payment: undefined,
        setOffs: undefined,
        ...differences,
      }),
    /** Gives the project and dollars of each payment. */
    daily(day = TODAY) {
      const requests = [...planPayments(file, day).values()].flatMap(({ request, setOffs }) =>
        request ? { ...request, setOffs } : [],
      );
      for (const { document, amount, offset, setOffs } of requests)
        Object.assign(latest(document), {
          payment: { state: "paid", paid: amount - offset },
          setOffs,
        });
      return requests.map(
        ({ project, amount, offset }) => `${project} ${(amount - offset) / 100n}`,
      );
    },
    statuses() {
      const plan = planPayments(file, TODAY);
      return vouchersIn(file.versions)
        .filter((voucher) => voucher.latest.action !== "deletion")
        .map(({ latest: { payment, voucher_id } }) => statusOf(payment, plan.get(voucher_id)))
        .map(({ status, reason }) => (reason ? `${status}: ${reason}` : status));
    },
  };
}
